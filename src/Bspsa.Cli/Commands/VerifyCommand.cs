using Bspsa.Actors.Hosting;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Tunes;

namespace Bspsa.Cli.Commands;

internal static class VerifyCommand
{
    public static readonly CommandDefinition Definition = new(
        "verify",
        "Play a tune's values against its start values, and say which are stronger. Run it again to resume",
        ["verify demo", "verify demo --pairs 2000", "verify demo --sprt 0,2"],
        Operand.TuneName,
        [
            Keys.Pairs with
            {
                Help = "Play this many pairs; with --sprt, at most this many. "
                    + "Default: --sprt 0,5, for at most the tune's budget",
            },
            VerificationPlanner.Sprt, Keys.Concurrency, Keys.AcceptChangedFiles, Terminal.JsonFlag, .. ApiClient.Flags,
        ],
        RunAsync);

    public static async Task<ExitCode> RunHereAsync(
        TuneStatus tune, GivenSettings settings, StopSignals signals, QueueBoard? dashboard = null)
    {
        var spec = VerificationPlanner.Specify(tune, settings);
        using var run = new StoredRun(
            settings, spec.Name, stored => VerificationPlanner.Plan(spec, stored, settings, CancellationToken.None));
        var match = MatchDocument.Of(await run.RunAsync(signals, dashboard))!;
        Terminal.Print(settings, match, () => MatchText.Lines(match, "verification"));
        return signals.ExitCode;
    }

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        using var named = ApiClient.Named(flags);
        using var database = named is null ? Stores.Require(flags) : null;
        using var api = named ?? ApiClient.Serving(database!);
        if (api is not null)
        {
            return await RemoteMatch.RunAsync(api, TuneAction.Verify, invocation.Name, flags);
        }

        using var signals = new StopSignals();
        return await RunHereAsync(new TuneCatalogue(database!).Status(invocation.Name), flags, signals);
    }
}
