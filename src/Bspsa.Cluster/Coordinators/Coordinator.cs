using Akka.Actor;
using Bspsa.Cluster.Hosting;
using Bspsa.Cluster.Links;
using Bspsa.Cluster.Security;
using Bspsa.Cluster.Workers;
using Bspsa.Core;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Storage;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Coordinators;

/// <summary>
/// A <c>serve</c> process. It is active while it holds the store's coordinator lock. Otherwise it stands by, and plays
/// for the active one as a worker does.
/// </summary>
/// <param name="system">The local actor system, with the store's journal.</param>
/// <param name="database">The store.</param>
/// <param name="node">Where it listens for workers while it is active.</param>
/// <param name="worker">Its own runners, if it plays.</param>
/// <param name="logs">For its news.</param>
internal sealed class Coordinator(
    ActorSystem system, Database database, NodeAddress node, IActorRef? worker, NodeLogs logs) : ITuneControl
{
    /// <summary>By then the server has freed our lock, and our workers should be looking for whoever took it.</summary>
    private const int MostUnconfirmedChecks = 10;

    private static readonly TimeSpan BetweenChecks = TimeSpan.FromSeconds(1);

    private readonly Lazy<Credentials> _credentials = new(
        () => Authority.Of(new Notes(database)).IssueForCoordinator([]), LazyThreadSafetyMode.PublicationOnly);

    private volatile QueueKeeper? _keeper;
    private volatile Problem? _storeProblem;

    public string Role => _keeper is null ? "standby" : "active";

    public TuneQueue? Queue => _keeper?.Queue;

    public IReadOnlyList<Problem> Problems => _keeper?.Problems ?? (_storeProblem is { } problem ? [problem] : []);

    /// <summary>A coordinator's own runners use the program that the tune was submitted with, from the store.</summary>
    public static IEnumerable<ProgramSpec> StoredProgram(
        Database database, Part part, ILogger log, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                var spec = new StoredTune(database, part.Job.Name).ReadOutline()?.Spec;
                return (part.IsBase ? spec?.BaseProgram : spec?.Program) switch
                {
                    null => [],
                    // A standby has a cache of its own.
                    { Source: { } source } =>
                        [SourcePlanner.Restore(source, step => log.Note(part.Job.Name, step), cancellation)],
                    var program => [program],
                };
            }
            catch (StoreException away) when (away.IsOutage && !cancellation.WaitHandle.WaitOne(BetweenChecks))
            {
                // An outage is no reason to refuse the tune.
            }
        }
    }

    public Task<string> ApplyAsync(
        TuneAction action, string name, GivenSettings settings, CancellationToken cancellation) =>
        _keeper?.ApplyAsync(action, name, settings, cancellation) ?? throw NotActive();

    /// <summary>Runs until cancelled.</summary>
    public async Task RunAsync(string apiUrl, CancellationToken cancellation)
    {
        var self = new CoordinatorNote(apiUrl, $"{node.Advertised}", node.UsesTls) { Protocol = Link.Version };
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                // Each time, since two that start together can overwrite each other's note.
                self.WriteAsKnown(database);
                _storeProblem = null;

                // A data folder has only ever one coordinator, which has no one to confer with.
                await (database is SqliteDatabase
                    ? LeadAsync(self, council: null, cancellation)
                    : ServeATermAsync(self, cancellation));
            }
            catch (StoreException away) when (away.IsOutage)
            {
                _storeProblem = new Problem(away.Message, IsOutage: true);
            }

            await Pause(cancellation);
        }
    }

    private static async Task<bool> Pause(CancellationToken cancellation)
    {
        await Task.Delay(BetweenChecks, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !cancellation.IsCancellationRequested;
    }

    private async Task ServeATermAsync(CoordinatorNote self, CancellationToken cancellation)
    {
        var council = await Council.JoinAsync(database, node, _credentials.Value, ActiveNow(), logs.Libraries);
        try
        {
            await StandByAsync(council, cancellation);
            if (council.Elected.IsCompleted && !cancellation.IsCancellationRequested)
            {
                await LeadAsync(self with { Peer = council.Peer }, council, cancellation);
            }
        }
        finally
        {
            // Before leaving, for the next to take; and after, in case the lease took it again meanwhile.
            database.Unlock(Database.CoordinatorLock);
            await council.DisposeAsync();
            database.Unlock(Database.CoordinatorLock);
        }
    }

    private CoordinatorNote? ActiveNow()
    {
        database.CheckFormat();
        var active = CoordinatorNote.Active(database);
        return active?.Protocol > Link.Version
            ? throw new InputException($"the coordinator at {active.Cluster} is newer: upgrade bspsa here")
            : active;
    }

    private async Task LeadAsync(CoordinatorNote self, Council? council, CancellationToken cancellation)
    {
        database.CheckFormat();
        var invites = new Invites(new Notes(database));
        invites.Read();
        await using var keeper = new QueueKeeper(system, database, logs);

        // The door closes first: closing the tunes can wait on the store, and workers must not wait with it.
        var dispatcher = keeper.Queue.Dispatcher;
        await using var door = new WorkerDoor(
            node.Bound, node.UsesTls ? _credentials.Value : null, invites, system, dispatcher, logs);
        var port = await door.OpenAsync(node.Bound);
        self = node.Advertised.Port == 0 ? self with { Cluster = $"{node.Advertised with { Port = port }}" } : self;
        self.WriteAsActive(database);
        worker?.Tell(new Worker.Connect(dispatcher));
        try
        {
            _keeper = keeper;
            logs.Node.Active(self.Cluster, self.UsesTls ? ", with an invite" : "");
            var reconnections = database.Reconnections;
            var cause = await HoldLockAsync(council, () =>
            {
                // Our lock can lapse and be taken back unnoticed, so the note says if another had it meanwhile.
                var isActive = database.TryLock(Database.CoordinatorLock)
                    && (council is null || CoordinatorNote.LastActive(database) == self);
                if (isActive && database.Reconnections is var now && now != reconnections)
                {
                    keeper.LookAgain();
                    reconnections = now;
                }

                invites.Read();
                return isActive;
            }, cancellation);
            if (cause is not null)
            {
                logs.Node.SteppedDown(cause);
            }
        }
        finally
        {
            _keeper = null;
            worker?.Tell(new Worker.Disconnect(dispatcher));
        }
    }

    private StoreException NotActive()
    {
        var advice = CoordinatorNote.Active(database) is { } active ? $"; the active one is at {active.Api}" : " yet";
        return new StoreException($"this coordinator is not active{advice}") { IsOutage = true };
    }

    /// <summary>Returns why we must step down, or null when cancelled.</summary>
    private async Task<string?> HoldLockAsync(Council? council, Func<bool> isActive, CancellationToken cancellation)
    {
        // A check can block for longer than we may wait, so it runs beside the count.
        var check = Task.FromResult(true);
        for (var unconfirmed = 0; await Pause(cancellation); unconfirmed++)
        {
            if (check.IsCompleted)
            {
                try
                {
                    if (!await check)
                    {
                        return "another has taken over";
                    }

                    unconfirmed = 0;
                }
                catch (StoreException away) when (away.IsOutage)
                {
                    // It counts as unconfirmed.
                }

                check = Task.Run(isActive, CancellationToken.None);
            }

            if (unconfirmed >= MostUnconfirmedChecks)
            {
                return $"{database.Location} does not answer";
            }

            if (council?.HasEnded == true)
            {
                return "it has lost its place among the coordinators";
            }
        }

        return null;
    }

    /// <summary>Returns when we are elected, or must look for the cluster afresh.</summary>
    private async Task StandByAsync(Council council, CancellationToken cancellation)
    {
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var (followed, playing) = (default(CoordinatorNote), Task.CompletedTask);
        try
        {
            while (await Task.WhenAny(council.Elected, Pause(cancellation)) != council.Elected
                && !cancellation.IsCancellationRequested && !council.HasEnded)
            {
                var active = ActiveNow();
                if (council.Elected.IsCompleted || council.IsStranded(active))
                {
                    return;
                }

                if (active is not null && active.Cluster != followed?.Cluster)
                {
                    if (followed is not null)
                    {
                        return;
                    }

                    logs.Node.StandingBy((followed = active).Cluster);
                    playing = PlayForAsync(active, leaving.Token);
                }
            }
        }
        finally
        {
            await leaving.CancelAsync();
            await playing;
        }
    }

    private Task PlayForAsync(CoordinatorNote active, CancellationToken cancellation) =>
        worker is not null && Endpoint.Parse(active.Cluster, node.Advertised) is { } address
            ? new Uplink([address], active.UsesTls ? _credentials.Value : null, logs.Node)
                .KeepAsync(system, worker, cancellation)
            : Task.CompletedTask;
}
