using Bspsa.Cli.Display;
using Bspsa.Planning;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Bspsa.Tunes;

namespace Bspsa.Cli.Running;

/// <summary>What a local request has come to, before its first game.</summary>
/// <param name="Request">As it was given.</param>
/// <param name="Plan">Its spec is in the journal.</param>
/// <param name="Before">The tune as it was stored, if it was.</param>
/// <param name="WasFinished">It has nothing left to play.</param>
internal sealed record OpenedTune(Request Request, TunePlan Plan, TuneStatus? Before, bool WasFinished)
{
    public string Name => Request.Name;

    public long PairsDone => Before?.PairsDone ?? 0;

    /// <summary>Tells the user what is about to be played.</summary>
    public void Announce()
    {
        var spec = Plan.Spec;
        if (WasFinished)
        {
            var budget = spec.Hours > 0 ? Keys.Hours : Keys.Pairs;
            var advice = spec.Comparison?.Sprt is null ? $"; a larger {budget.Flag} extends it" : "";
            Terminal.Say($"{StatusText.Called(Name)}: already finished{advice}");
            return;
        }

        var last = Before?.Spec.Concurrency ?? 0;
        if (last > 0 && last != spec.Concurrency && Request.Changes.Concurrency is null)
        {
            Terminal.Say(
                $"note: the concurrency was {last}, and is now {spec.Concurrency}; --concurrency {last} keeps it");
        }

        Terminal.Remark(Plan.Notes(), [.. Doubts.Of(spec), .. spec.Warnings]);
        Terminal.Say(Heading());
    }

    private string Heading()
    {
        var spec = Plan.Spec;
        var parameters = spec.Parameters.Count == 1 ? "1 parameter" : $"{spec.Parameters.Count} parameters";
        var what = spec switch
        {
            { Comparison: null } => $"{spec.MethodName}, {parameters}, ",
            { Candidate: not null } => $"{spec.Games.Limit.Text}, ",
            _ => "",
        };
        var resuming = PairsDone > 0 ? $", resuming after {PairsDone} pairs" : "";
        var clocks = Plan.Slowness == 1 ? "" : $"clocks times {Plan.Slowness:0.00}, ";
        var commits =
            StatusText.Commits(SourceDocument.Of(spec.Program?.Source), SourceDocument.Of(spec.BaseProgram?.Source));
        return $"{StatusText.Called(Name)}: {Plan.Engine?.Name ?? "a judge"}{commits}, {what}{clocks}"
            + $"concurrency {spec.Concurrency}, seed {spec.Seed}{resuming}";
    }
}
