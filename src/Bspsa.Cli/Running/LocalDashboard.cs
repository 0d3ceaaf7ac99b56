using Bspsa.Actors.Hosting;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cluster;
using Bspsa.Cluster.Links;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Storage;
using Bspsa.Web;

namespace Bspsa.Cli.Running;

/// <summary>The dashboard of a run on this machine alone, if its settings ask for one.</summary>
internal sealed class LocalDashboard
{
    public static readonly Setting[] Flags =
    [
        Keys.Dashboard,
        Keys.Listen with { Help = "Where the dashboard listens. Default: 127.0.0.1:8420, or any free port" },
    ];

    private readonly Endpoint? _listen;
    private readonly bool _isWanted;

    /// <exception cref="InputException">Its port is taken. It is better to know that before a build.</exception>
    public LocalDashboard(GivenSettings settings)
    {
        _listen = NodeSettings.ReadBound(settings, Keys.Listen, NodeSettings.DefaultApi);
        _isWanted = settings.Switch(Keys.Dashboard) || _listen is not null;
        if (_listen is not null)
        {
            WebServer.RequireFree(_listen);
        }
    }

    public async Task<WebServer?> StartAsync(QueueBoard board, Database database)
    {
        if (!_isWanted)
        {
            return null;
        }

        Task<WebServer> StartAtAsync(Endpoint at) =>
            WebServer.StartAsync(at, NodeSettings.PublicHost(at), database, board, Terminal.Logs);
        WebServer web;
        try
        {
            web = await StartAtAsync(_listen ?? NodeSettings.DefaultApi);
        }
        catch (InputException) when (_listen is null)
        {
            web = await StartAtAsync(NodeSettings.DefaultApi with { Port = 0 });
        }

        Terminal.Log.Listening(web.Url);
        return web;
    }
}
