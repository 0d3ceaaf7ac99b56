using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class TestCommand
{
    public static readonly Setting Detach = new(
        "detach", null, "Queue it on the coordinator, and return at once. `bspsa status` follows it");

    public static readonly CommandDefinition Definition = new(
        "test",
        "Play one build against another, here or on the store's coordinator. Run it again to resume",
        [
            "test --repo . --ref tuned --base-ref main --tc 8+0.08",
            "test --engine ./new --base ./old --nodes 5000 --pairs 2000",
        ],
        Operand.TuneFile,
        [.. TestKeys.All, Detach, Keys.Concurrency, Terminal.JsonFlag, .. ApiClient.Flags],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        // These are the tune's own.
        var settings = invocation.WithTuneFile(
            [Keys.Name, Keys.Seed, Keys.Pgn, Keys.Pairs, Keys.Hours, Keys.Params, Keys.Judge, .. Keys.Check]);
        if (settings.Switch(Detach))
        {
            return await ControlCommands.ApplyAsync(TuneAction.Test, "", settings);
        }

        using var database = Stores.Named(settings);
        using var api = ApiClient.Named(settings) ?? (database.Exists() ? ApiClient.Serving(database) : null);
        if (api is not null)
        {
            return await RemoteMatch.RunAsync(api, TuneAction.Test, "", settings);
        }

        var request = TestName.Complete(TestRequest.Read(settings), CancellationToken.None);
        await using var run = await LocalRun.StartAsync(database);
        var match = MatchDocument.Of(await run.RunAsync(request))!;
        Terminal.Print(settings, match, () => MatchText.Lines(match, "test"));
        return run.ExitCode;
    }
}
