using Akka.Actor;
using Bspsa.Cluster.Workers;
using Bspsa.Core;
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
/// <param name="logs">For Akka.</param>
/// <param name="log">For us.</param>
internal sealed class Coordinator(
    ActorSystem system, Database database, NodeAddress node, IActorRef? worker, ILoggerFactory logs, ILogger log)
        : ITuneControl
{
    /// <summary>By then the server has freed our lock, and our workers should be looking for whoever took it.</summary>
    private const int MostUnconfirmedChecks = 10;

    private static readonly TimeSpan BetweenChecks = TimeSpan.FromSeconds(1);

    private volatile TuneQueue? _queue;

    public string Role => _queue is null ? "standby" : "active";

    /// <summary>A coordinator's own runners use the program that the tune was submitted with, from the store.</summary>
    public static IEnumerable<ProgramSpec> StoredProgram(Database database, Job job, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return new StoredTune(database, job.Name).ReadStatus() is { } tune ? [tune.Spec.Program] : [];
            }
            catch (StoreException away) when (away.IsOutage && !cancellation.WaitHandle.WaitOne(BetweenChecks))
            {
                // An outage is no reason to refuse the tune.
            }
        }
    }

    public async Task<Dispatcher.Workers> WorkersAsync(CancellationToken cancellation) => _queue is { } queue
        ? await queue.Dispatcher.Ask<Dispatcher.Workers>(new Dispatcher.GetWorkers(), cancellation)
        : Dispatcher.Workers.None;

    public Task<string> ApplyAsync(
        TuneAction action, string name, GivenSettings settings, CancellationToken cancellation) =>
        _queue?.ApplyAsync(action, name, settings, cancellation) ?? throw NotActive();

    /// <summary>Runs until cancelled.</summary>
    public async Task RunAsync(string apiUrl, CancellationToken cancellation)
    {
        var self = new CoordinatorNote(apiUrl, node.Advertised.ToString(), node.Credentials is not null);
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                // Each time, since two that start together can overwrite each other's note.
                self.WriteAsKnown(database);
                await (HasLock() ? LeadAsync(self, cancellation) : StandByAsync(cancellation));
            }
            catch (StoreException away) when (away.IsOutage)
            {
                await Pause(cancellation);
            }
        }
    }

    private static async Task<bool> Pause(CancellationToken cancellation)
    {
        await Task.Delay(BetweenChecks, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !cancellation.IsCancellationRequested;
    }

    private async Task LeadAsync(CoordinatorNote self, CancellationToken cancellation)
    {
        TuneQueue? queue = null;
        try
        {
            // The cluster closes first: closing the tunes can wait on the store, and workers must not wait with it.
            await using var cluster = await ListenAsync();
            queue = new TuneQueue(system, database, log);
            self = self with { Cluster = cluster.Found(queue.Dispatcher).ToString() };
            worker?.Tell(new Worker.Connect(queue.Dispatcher));
            _queue = queue;
            self.WriteAsActive(database);
            log.Active(self.Cluster, self.UsesTls ? ", with an invite" : "");
            var cause = await HoldLockAsync(self, cluster, cancellation);
            _queue = null;
            if (cause is not null)
            {
                log.SteppedDown(cause);
            }
        }
        finally
        {
            _queue = null;
            await (queue?.DisposeAsync() ?? ValueTask.CompletedTask);
            database.Unlock(CoordinatorNote.LockName);
        }
    }

    private StoreException NotActive()
    {
        var advice = CoordinatorNote.Active(database) is { } active ? $"; the active one is at {active.Api}" : " yet";
        return new StoreException($"this coordinator is not active{advice}") { IsOutage = true };
    }

    private bool HasLock() => database.TryLock(CoordinatorNote.LockName);

    /// <summary>Our lock can lapse and be taken back unnoticed, so the note says if another had it meanwhile.</summary>
    private bool IsStillActive(CoordinatorNote self) =>
        HasLock() && (database is SqliteDatabase || CoordinatorNote.LastActive(database) == self);

    private async Task<ClusterHost> ListenAsync()
    {
        try
        {
            return await ClusterHost.StartAsync(node, ClusterHost.CoordinatorRole, logs, log);
        }
        catch (Exception failure) when (failure is not InputException)
        {
            throw new InputException(
                $"cannot listen for workers on {node.Bound}: {failure.GetBaseException().Message}. "
                + "Give another --cluster.");
        }
    }

    /// <summary>Returns why we must step down, or null when cancelled.</summary>
    private async Task<string?> HoldLockAsync(CoordinatorNote self, ClusterHost cluster, CancellationToken cancellation)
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

                check = Task.Run(() => IsStillActive(self), CancellationToken.None);
            }

            if (unconfirmed >= MostUnconfirmedChecks)
            {
                return $"{database.Location} does not answer";
            }

            if (cluster.HasEnded)
            {
                return "its cluster has ended";
            }
        }

        return null;
    }

    /// <summary>Returns when we get the lock, or another coordinator does.</summary>
    private async Task StandByAsync(CancellationToken cancellation)
    {
        // A lock that we lost stays lost until we let go of it.
        database.Unlock(CoordinatorNote.LockName);
        var active = CoordinatorNote.LastActive(database);
        log.StandingBy(active?.Cluster ?? "another address");
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var membership = Task.CompletedTask;
        if (worker is not null && active?.UsesTls == (node.Credentials is not null)
            && Endpoint.Parse(active.Cluster, node.Advertised) is { } address)
        {
            // On a port of its own, so that workers who try our usual one are not let into the wrong cluster.
            membership = new Membership(
                [address], node.Bound with { Port = 0 }, node.Advertised with { Port = 0 }, node.Credentials)
                .KeepAsync(worker, logs, log, leaving.Token);
        }

        try
        {
            while (await Pause(cancellation) && !HasLock() && CoordinatorNote.LastActive(database) == active)
            {
            }
        }
        finally
        {
            await leaving.CancelAsync();
            await membership;
        }
    }
}
