using Bspsa.Actors.Hosting;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Cluster;
using Bspsa.Cluster.Links;
using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Bspsa.Web;

namespace Bspsa.Cli.Commands;

internal static class TuneCommand
{
    public static readonly CommandDefinition Definition = new(
        "tune",
        "Tune parameters on this machine. Run it again to resume",
        [
            "tune --repo . --numbers src/search.c --tc 8+0.08 --hours 8",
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
        var listen = NodeSettings.ReadBound(settings, Keys.Listen, NodeSettings.DefaultApi);
        var hasDashboard = settings.Switch(Keys.Dashboard) || listen is not null;
        if (listen is not null)
        {
            WebServer.RequireFree(listen);
        }

        using var database = Stores.Named(settings);
        var request = TuneRequest.Read(settings, TuneName.Read(settings));

        await using var run = await LocalRun.StartAsync(database);
        var tune = await run.OpenAsync(request);
        await using var web = hasDashboard ? await ServeAsync(run.Board, database, listen) : null;
        var status = await run.PlayAsync(tune);
        Console.WriteLine(string.Join('\n', StatusText.Lines(StatusDocument.Of(status), settings)));
        if (VerifyRequest.Owed(status) is not null && run.ExitCode == ExitCode.Done)
        {
            VerifyCommand.Print(await run.RunAsync(VerifyRequest.Usual(status, request.Changes)), settings);
        }

        return run.ExitCode;
    }

    private static async Task<WebServer> ServeAsync(QueueBoard board, Database database, Endpoint? listen)
    {
        Task<WebServer> StartAsync(Endpoint at) =>
            WebServer.StartAsync(at, NodeSettings.PublicHost(at), database, board, Terminal.Logs);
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
