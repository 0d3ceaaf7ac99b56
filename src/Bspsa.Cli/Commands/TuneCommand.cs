using Bspsa.Actors.Hosting;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Cluster;
using Bspsa.Cluster.Links;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Bspsa.Tunes;
using Bspsa.Web;

namespace Bspsa.Cli.Commands;

internal static class TuneCommand
{
    public static readonly CommandDefinition Definition = new(
        "tune",
        "Tune parameters on this machine. Run it again to resume",
        [
            "tune --engine ./my-engine --param 'Futility*' --tc 10+0.1 --pairs 20000",
            "tune config/toga.conf --dashboard --verify",
            "tune --name toga --pairs 5000        (extend a stored tune)",
        ],
        Operand.TuneFile,
        [
            .. Keys.Tune, Keys.Concurrency, StatusText.All, Keys.Dashboard,
            Keys.Listen with { Help = "Where the dashboard listens. Default: 127.0.0.1:8420, or any free port" },
            .. Keys.Store,
        ],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var settings = invocation.WithTuneFile();
        var name = TuneName.Read(settings);
        var listen = NodeSettings.ReadBound(settings, Keys.Listen, NodeSettings.DefaultApi);
        var dashboard = settings.Switch(Keys.Dashboard) || listen is not null ? new QueueBoard() : null;
        TuneState? ReadTune(string other)
        {
            using var database = Stores.Find(settings);
            return database is null
                ? null
                : new StoredTune(database, TuneIndex.Complete(database, other) ?? other).ReadState();
        }

        using var run = new StoredRun(
            settings, name, stored => TunePlanner.Tune(settings, name, stored, ReadTune, CancellationToken.None));
        await using var web = dashboard is null ? null : await ServeAsync(dashboard, run, listen);
        using var signals = new StopSignals();
        var status = await run.RunAsync(signals, dashboard);
        Console.WriteLine(string.Join('\n', StatusText.Lines(StatusDocument.Of(status), settings)));
        if (!status.IsFinished || !run.Spec.VerifyAtEnd || signals.ExitCode != ExitCode.Done)
        {
            return signals.ExitCode;
        }

        // The budget was the tune's; its verification has its own.
        settings.Remove(Keys.Pairs, Keys.Hours);
        return await VerifyCommand.RunHereAsync(status, settings, signals, dashboard);
    }

    private static async Task<WebServer> ServeAsync(QueueBoard dashboard, StoredRun run, Endpoint? listen)
    {
        Task<WebServer> StartAsync(Endpoint at) =>
            WebServer.StartAsync(at, NodeSettings.PublicHost(at), run.Database, dashboard, Terminal.Logs);
        WebServer web;
        try
        {
            web = await StartAsync(listen ?? NodeSettings.DefaultApi);
        }
        catch (InputException) when (listen is null)
        {
            web = await StartAsync(NodeSettings.DefaultApi with { Port = 0 });
        }

        Terminal.Log.Listening(web.Url);
        return web;
    }
}
