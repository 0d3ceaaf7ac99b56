using System.Text;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Core;
using Bspsa.Core.Statistics;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class ImproveCommand
{
    private const string PatchFormat = "patch";

    public static readonly CommandDefinition Definition = new(
        "improve",
        "Tune an engine as it is, test the result, and put it on a branch if it is stronger. Run it again to resume",
        [
            "improve --repo . --hours 8",
            "improve --repo . --hours 2 --tc 1+0.01 --numbers src/search.c --name spring",
        ],
        Operand.TuneFile,
        [
            .. Keys.Improve, Notifier.Flag, TestCommand.Detach, StatusText.All, Terminal.JsonFlag,
            .. LocalDashboard.Flags, .. ApiClient.Flags,
        ],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var settings = invocation.WithTuneFile(Keys.Verify);
        var name = ImproveRequest.NameIn(settings);
        var notifier = Notifier.ReadUrl(settings) is { } webhook ? new Notifier(webhook, Terminal.Log) : null;
        if (settings.Switch(TestCommand.Detach))
        {
            settings.Refuse([Notifier.Flag], "needs a command that waits; with --detach, give it to `bspsa serve`");
            SubmitCommand.MakeFitToSend(settings, name);
            return await ControlCommands.ApplyAsync(TuneAction.Improve, name, settings);
        }

        using var database = Stores.Named(settings);
        using var api = ApiClient.Named(settings) ?? (database.Exists() ? ApiClient.Serving(database) : null);
        return api is null
            ? await RunHereAsync(database, name, settings, notifier)
            : await FollowAsync(api, name, settings, notifier);
    }

    private static async Task<ExitCode> RunHereAsync(
        Database database, string name, GivenSettings settings, Notifier? notifier)
    {
        var dashboard = new LocalDashboard(settings);
        using var catalogue = new TuneCatalogue(database);
        await using var run = await LocalRun.StartAsync(database);
        var job = new LocalJob(run, database, ImproveRequest.Read(settings, name));
        var first = await job.OpenAsync();
        await using var web = await dashboard.StartAsync(run.Board, database);
        try
        {
            await job.PlayAsync(first);
        }
        catch (RunFailedException) when (notifier is not null)
        {
            await notifier.SendAsync(name, () => catalogue.Document(name));
            throw;
        }

        Task<string> ReadPatchAsync() =>
            Task.FromResult(string.Concat(TuneExport.Write(catalogue, name, PatchFormat, wantsBestGuess: false)));
        await ConcludeAsync(catalogue.Document(name), settings, notifier, ReadPatchAsync);
        return run.ExitCode;
    }

    private static async Task<ExitCode> FollowAsync(
        ApiClient api, string name, GivenSettings settings, Notifier? notifier)
    {
        SubmitCommand.MakeFitToSend(settings, name);
        var begun = await api.ApplyAsync(TuneAction.Improve, name, settings, isDetached: false);
        Terminal.Remark(begun.Notes, begun.Warnings);
        Terminal.Say(string.Join('\n', ImprovementText.Plan(begun.Improvement!)));
        Terminal.Say($"{name}: the coordinator runs it, and goes on if you press Ctrl-C");
        var ended = await ProgressView.WhileAsync(
            show => api.FollowAsync(name, status => show(status.Pairs, () => status)));

        async Task<string> ReadPatchAsync()
        {
            using var patch = new MemoryStream();
            await api.CopyAsync($"{TuneRoutes.PathOf(name)}/export?format={PatchFormat}", patch);
            return Encoding.UTF8.GetString(patch.ToArray());
        }

        await ConcludeAsync(ended, settings, notifier, ReadPatchAsync);
        return ended.State == "finished"
            ? ExitCode.Done
            : throw new RunFailedException(ended.Reason ?? $"'{name}' was {ended.State}");
    }

    private static async Task ConcludeAsync(
        StatusDocument status, GivenSettings settings, Notifier? notifier, Func<Task<string>> readPatch)
    {
        var job = status.Improvement!;
        if (job is { Verdict: Verdict.Passed, Branch: null } && status.HasEnded)
        {
            job = job with { Patch = SavePatch(status.Name, await readPatch()) };
        }

        Terminal.Print(settings, job, () => StatusText.Lines(status with { Improvement = job }, settings));
        if (notifier is not null && status.HasEnded)
        {
            await notifier.SendAsync(status.Name, () => status);
        }
    }

    /// <summary>Returns its path. A file that holds something else is left as it is.</summary>
    private static string SavePatch(string name, string patch)
    {
        bool HoldsIt(string path) => File.Exists(path) && File.ReadAllText(path) == patch;

        var chosen = NumberedNames.From(name)
            .Select(numbered => Path.GetFullPath($"{numbered}.patch"))
            .First(path => !Path.Exists(path) || HoldsIt(path));
        if (!Path.Exists(chosen))
        {
            File.WriteAllText(chosen, patch);
        }

        return chosen;
    }
}
