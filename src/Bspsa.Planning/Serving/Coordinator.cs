using System.Diagnostics;
using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Cluster;
using Bspsa.Actors.Protocol;
using Bspsa.Actors.Storage;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Microsoft.Extensions.Logging;

namespace Bspsa.Planning.Serving;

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
    ActorSystem system, Database database, NodeAddress node, IActorRef? worker, ILoggerFactory logs, ILogger log) : ITuneControl
{
    private static readonly TimeSpan BetweenChecks = TimeSpan.FromSeconds(1);

    /// <summary>By then the server has freed our lock, and our workers should be looking for whoever took it.</summary>
    private static readonly TimeSpan LongestOutage = TimeSpan.FromSeconds(12);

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

    public Task<string> ApplyAsync(TuneAction action, string name, GivenSettings settings, CancellationToken cancellation) =>
        _queue?.ApplyAsync(action, name, settings, cancellation) ?? throw new StoreException(
            $"this coordinator is not active{(CoordinatorNote.Active(database) is { } active ? $"; the active one is at {active.Api}" : " yet")}")
        { IsOutage = true };

    /// <summary>Runs until cancelled.</summary>
    public async Task RunAsync(string apiUrl, CancellationToken cancellation)
    {
        var self = new CoordinatorNote(apiUrl, node.Advertised.ToString(), node.Credentials is not null);
        self.WriteAsKnown(database);
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                await (database.TryLock(CoordinatorNote.LockName) ? LeadAsync(self, cancellation) : StandByAsync(cancellation));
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
        try
        {
            await using var cluster = await ListenAsync();
            await using var queue = new TuneQueue(system, database, log);
            var address = Gateway.Found(cluster.System, queue.Dispatcher).ToString();
            worker?.Tell(new Worker.Connect(queue.Dispatcher));
            _queue = queue;
            (self with { Cluster = address }).WriteAsActive(database);
            log.Active(address, self.UsesTls ? ", with an invite" : "");
            var cause = await HoldLockAsync(cluster.System, cancellation);
            _queue = null;
            if (cause is not null)
            {
                log.SteppedDown(cause);
            }
        }
        finally
        {
            _queue = null;
            database.Unlock(CoordinatorNote.LockName);
        }
    }

    private async Task<ActorHost> ListenAsync()
    {
        try
        {
            return await ClusterHost.StartAsync(node, ClusterHost.CoordinatorRole, logs, log);
        }
        catch (Exception failure) when (failure is not InputException)
        {
            throw new InputException($"cannot listen for workers on {node.Bound}: {failure.GetBaseException().Message}. Give another --cluster.");
        }
    }

    /// <summary>Returns why we must step down, or null when cancelled.</summary>
    private async Task<string?> HoldLockAsync(ActorSystem cluster, CancellationToken cancellation)
    {
        var confirmed = Stopwatch.GetTimestamp();
        while (await Pause(cancellation))
        {
            try
            {
                if (!database.TryLock(CoordinatorNote.LockName))
                {
                    return "another has taken over";
                }

                confirmed = Stopwatch.GetTimestamp();
            }
            catch (StoreException away) when (away.IsOutage)
            {
                if (Stopwatch.GetElapsedTime(confirmed) > LongestOutage)
                {
                    return away.Message;
                }
            }

            if (cluster.WhenTerminated.IsCompleted)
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
        if (worker is not null && active?.UsesTls == (node.Credentials is not null) && Endpoint.Parse(active.Cluster, node.Advertised) is { } address)
        {
            // On a port of its own, so that workers who try our usual one are not let into the wrong cluster.
            membership = new Membership([address], node.Bound with { Port = 0 }, node.Advertised with { Port = 0 }, node.Credentials)
                .KeepAsync(worker, logs, log, leaving.Token);
        }

        try
        {
            while (await Pause(cancellation) && !database.TryLock(CoordinatorNote.LockName) && CoordinatorNote.LastActive(database) == active)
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
