using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Building;
using Bspsa.Actors.Hosting;
using Bspsa.Actors.Workers;
using Bspsa.Builds.Git;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Cluster;
using Bspsa.Cluster.Coordinators;
using Bspsa.Cluster.Links;
using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Reports.Improving;
using Bspsa.Storage;
using Bspsa.Web;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cli.Commands;

internal static class ServeCommand
{
    private static readonly TimeSpan BetweenTriesOfStore = TimeSpan.FromSeconds(2);

    private static readonly Setting Cluster = new(
        "cluster", "[HOST:]PORT", "Where workers join. Default: as --listen, on the next port");
    private static readonly Setting PeerPort = new(
        "peer-port", "PORT", "With --db, where the coordinators talk to one another. Default: any free port");

    private static readonly Setting NoPlay = new("no-play", null, "Leave the games to workers");
    private static readonly Setting Tls = new(
        "tls", null, "Ask workers for an invite even on loopback; off loopback, they always need one");

    public static readonly CommandDefinition Definition = new(
        "serve",
        "Run a coordinator: a queue of tunes, an API and a dashboard. It resumes every unfinished tune",
        [
            "serve", "serve --listen 0.0.0.0 --advertise tuner.example.org",
            "serve --db postgresql://bspsa@db.example.org/tunes --listen 0.0.0.0",
        ],
        null,
        [
            .. Keys.Store, Keys.Listen, Cluster, NodeSettings.Advertise, Tls, Keys.Concurrency, NoPlay,
            Notifier.Flag, PeerPort, NodeSettings.NodeName, NodeSettings.LogFormat,
        ],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        var api = NodeSettings.ReadBound(flags, Keys.Listen, NodeSettings.DefaultApi) ?? NodeSettings.DefaultApi;
        var beside = api with { Port = api.Port is 0 or ushort.MaxValue ? 0 : api.Port + 1 };
        var bound = NodeSettings.ReadBound(flags, Cluster, beside) ?? beside;
        var reached = bound with { Host = NodeSettings.PublicHost(bound) };
        var advertised = NodeSettings.ReadEndpoint(flags, NodeSettings.Advertise, reached) ?? reached;
        if (advertised.IsWildcard || (bound.IsWildcard && advertised.IsLoopback && !flags.Has(NodeSettings.Advertise)))
        {
            flags.Complain("workers need an address to reach this machine by; connect it, or give --advertise HOST");
        }

        var usesTls = flags.Switch(Tls) || !bound.IsLoopback || !advertised.IsLoopback;
        var concurrency = Changes.ReadConcurrency(flags);
        var plays = !flags.Switch(NoPlay);
        var peerPort = flags.Whole(PeerPort, 0, ushort.MaxValue) ?? 0;
        using var logs = NodeSettings.ReadLogs(flags);
        var log = logs.CreateLogger(PlainLogs.Ours);
        var notifier = Notifier.ReadUrl(flags) is { } webhook ? new Notifier(webhook, log) : null;
        flags.ThrowIfAnyProblem();

        using var database = await WhenStoreAnswersAsync(flags, log);
        if (database is SqliteDatabase && !database.TryLock(Database.CoordinatorLock))
        {
            throw new InputException(
                $"another coordinator is already serving {database.Location}; for a standby, both need --db");
        }

        GitPrompts.Forbid();
        using var signals = new StopSignals();
        var node = new NodeAddress(bound, advertised, usesTls, peerPort);
        var news = new NodeLogs(log, log, logs);
        await using var local = await ActorHost.StartLocalAsync(database as SqliteDatabase, logs);
        var builds = local.System.ActorOf<BuildQueue>();
        var chooser = new ProgramChooser(new StoredPrograms(database).For, concurrency);
        var worker = plays ? NodeRun.StartWorker(local.System, flags, chooser, builds, news) : null;
        var coordinator = new Coordinator(local.System, database, node, builds, worker, news);
        coordinator.Board.Published += tune =>
        {
            if (tune.HasEnded)
            {
                notifier?.Send(tune.Name, () => StatusAtEnd(tune, new TuneCatalogue(database)));
            }
        };
        var publicHost = flags.Has(NodeSettings.Advertise) ? advertised.Host : NodeSettings.PublicHost(api);
        await using var web = await WebServer.StartAsync(api, publicHost, database, coordinator.Board, logs);
        log.Listening(web.Url);
        return await NodeRun.UntilSignalAsync(
            worker, signals, stop => Task.Run(() => coordinator.RunAsync(web.Url, stop), CancellationToken.None));
    }

    private static StatusDocument StatusAtEnd(TuneNews ended, TuneCatalogue catalogue) => JobTest.IsOne(ended.Name)
        ? catalogue.Document(TuneSpec.HeadOf(ended.Name))
        : catalogue.Document(ended.Name, ended.Status);

    /// <summary>After a power cut, the database may come up later than we do.</summary>
    private static async Task<Database> WhenStoreAnswersAsync(GivenSettings flags, ILogger log)
    {
        var lastCause = "";
        while (true)
        {
            try
            {
                return Stores.FindOrCreate(flags);
            }
            catch (StoreException away) when (away.IsOutage)
            {
                if (away.Message != lastCause)
                {
                    lastCause = away.Message;
                    log.WaitingForStore(lastCause);
                }
            }

            await Task.Delay(BetweenTriesOfStore);
        }
    }
}
