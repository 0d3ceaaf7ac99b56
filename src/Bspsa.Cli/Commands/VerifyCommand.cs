using Bspsa.Actors.Tuning;
using Bspsa.Cli.Display;
using Bspsa.Cli.Running;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class VerifyCommand
{
    public static readonly CommandDefinition Definition = new(
        "verify",
        "Play a tune's values against its start values, and say which are stronger. Run it again to resume",
        ["verify demo", "verify demo --pairs 2000", "verify demo --sprt 0,2"],
        Operand.TuneName,
        [
            Keys.Pairs with { Help = "Play this many pairs; with --sprt, at most this many. Default: --sprt 0,5, for at most the tune's budget" },
            VerificationPlanner.Sprt, Keys.Concurrency, Keys.AcceptChangedFiles, Terminal.JsonFlag, .. Keys.Store,
        ],
        RunAsync);

    public static async Task<ExitCode> RunHereAsync(TuneStatus tune, GivenSettings settings, StopSignals signals)
    {
        var spec = VerificationPlanner.Specify(tune, settings);
        var acceptChangedFiles = settings.Switch(Keys.AcceptChangedFiles);
        using var run = new JournalledRun(settings, spec.Name, stored =>
        {
            settings.ThrowIfAnyProblem();
            return VerificationPlanner.Plan(spec, stored, acceptChangedFiles, CancellationToken.None);
        });
        Print(MatchDocument.Of(await run.RunAsync(signals))!, settings);
        return signals.ExitCode;
    }

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        using var database = Stores.Require(invocation.Flags);
        using var signals = new StopSignals();
        return await RunHereAsync(new TuneCatalogue(database).Status(invocation.Name), invocation.Flags, signals);
    }

    private static void Print(MatchDocument verification, GivenSettings settings) =>
        Terminal.Print(settings, verification, () => MatchText.Lines(verification, "verification"));
}
