using Bspsa.Builds.Git;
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
            "test --tc 8+0.08 --then 40+0.4        (this branch, against where it left main)",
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
        TestThisBranchByDefault(settings);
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
        var test = await run.RunAsync(request);
        var match = MatchDocument.Of(test)!;
        if (run.ExitCode == ExitCode.Done && ThenRequest.After(test, request.Changes) is { } then)
        {
            MatchText.SayFirst(match, settings);
            match = MatchDocument.Of(await run.RunAsync(then))! with { First = match };
        }

        Terminal.Print(settings, match, () => MatchText.Lines(match, "test"));
        return run.ExitCode;
    }

    private static void TestThisBranchByDefault(GivenSettings settings)
    {
        var here = Environment.CurrentDirectory;
        var onlyResumes = settings.Has(Keys.Name) && TestRequest.OnlyAdjusts(settings);
        if (onlyResumes || settings.Has(Keys.Engine) || settings.Has(Keys.Repo))
        {
            return;
        }

        var top = new GitProgram(here, CancellationToken.None).Try("rev-parse", "--show-toplevel");
        if (top is not null && !settings.Has(TestKeys.Base))
        {
            settings.Add(Keys.Repo, [new Given(top, Keys.Repo.Flag, here)]);
        }
    }
}
