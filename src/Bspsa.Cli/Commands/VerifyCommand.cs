using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Cluster.Hosting;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Protocol.State;
using Bspsa.Web.Api;
using Bspsa.Web.Api.Documents;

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
        TuneStatus tune, GivenSettings settings, StopSignals signals, SingleTuneControl? dashboard = null)
    {
        var spec = VerificationPlanner.Specify(tune, settings);
        var acceptChangedFiles = settings.Switch(Keys.AcceptChangedFiles);
        using var run = new StoredRun(settings, spec.Name, stored =>
        {
            settings.ThrowIfAnyProblem();
            return VerificationPlanner.Plan(spec, stored, acceptChangedFiles, CancellationToken.None);
        });
        dashboard?.Run = run.Local;
        Print(MatchDocument.Of(await run.RunAsync(signals))!, settings);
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
            return await RunOnCoordinatorAsync(api, invocation.Name, flags);
        }

        using var signals = new StopSignals();
        return await RunHereAsync(new TuneCatalogue(database!).Status(invocation.Name), flags, signals);
    }

    private static async Task<ExitCode> RunOnCoordinatorAsync(ApiClient api, string name, GivenSettings flags)
    {
        var status = await api.ApplyAsync(TuneAction.Verify, name, flags);
        Terminal.Say($"{status.Name}: the coordinator runs it, and goes on if you press Ctrl-C");
        await ProgressView.WhileAsync(async show =>
        {
            while (status.State is "running" or "paused" or "stopped")
            {
                show(status.Pairs, () => status);
                await Task.Delay(TimeSpan.FromMilliseconds(500));
                status = await api.GetAsync<StatusDocument>(TuneRoutes.PathOf(status.Name), CancellationToken.None);
            }

            return status;
        });
        Print(status.Match!, flags);
        return status.State == "finished"
            ? ExitCode.Done
            : throw new RunFailedException(status.Reason ?? $"the verification was {status.State}");
    }

    private static void Print(MatchDocument verification, GivenSettings settings) =>
        Terminal.Print(settings, verification, () => MatchText.Lines(verification, "verification"));
}
