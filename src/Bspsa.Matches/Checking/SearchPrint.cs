using Bspsa.Core;
using Bspsa.Matches.Games;

namespace Bspsa.Matches.Checking;

/// <summary>
/// The moves, scores and node counts of an engine's fixed searches, for another's to be compared with.
/// </summary>
internal sealed class SearchPrint(Baseline baseline, CancellationToken cancellation)
{
    public bool IsDeterministic => baseline.IsDeterministic;

    public int Depth => baseline.Levels[^1].Depth;

    /// <summary>Otherwise only moves and scores are compared, which a small change may leave as they were.</summary>
    public bool CountsNodes => baseline.Levels[^1].Expected.Answers.Any(answer => answer.Info.Nodes > 0);

    /// <summary>At the first depth whose searches take that long, whatever limit the games have.</summary>
    /// <exception cref="InputException">The engine failed.</exception>
    public static SearchPrint Take(Subject subject, TimeSpan time, CancellationToken cancellation) => new(
        Baseline.Measure(
            subject with { Rules = subject.Rules with { Limit = new SearchLimit() } },
            CheckEffort.Short with { SearchTimes = [time], BeforeAHang = 3 * time + CheckEffort.Short.BeforeAHang },
            cancellation),
        cancellation);

    /// <exception cref="InputException">The other failed.</exception>
    public bool IsSharedBy(Subject other)
    {
        var expected = baseline.Levels[^1].Expected;
        var patience = other.Rules.Timeout;
        using var run = new EngineRun(other, cancellation);
        var outcome = run.Search(other.With([]), Depth, new Patience(patience, patience), expected);
        if (outcome.Fault is { } fault)
        {
            throw new InputException($"the engine {other.Launch.Program} {fault.Report}");
        }

        return outcome == expected;
    }
}
