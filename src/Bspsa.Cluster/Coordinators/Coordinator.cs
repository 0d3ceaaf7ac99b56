using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Building;
using Bspsa.Actors.Hosting;
using Bspsa.Cluster.Links;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Storage;

namespace Bspsa.Cluster.Coordinators;

/// <summary>
/// A <c>serve</c> process. It is active while it has the queue. Otherwise it stands by, and plays for the active one
/// as a worker does.
/// </summary>
/// <param name="System">This process's own actors. It has the journal of a data folder.</param>
/// <param name="Database">The store.</param>
/// <param name="Address">Where it listens for workers while it is active.</param>
/// <param name="Builds">The machine's build queue.</param>
/// <param name="Worker">Its own runners, if it plays.</param>
/// <param name="Logs">For its news.</param>
internal sealed record Coordinator(
    ActorSystem System, Database Database, NodeAddress Address, IActorRef Builds, IActorRef? Worker, NodeLogs Logs)
{
    private static readonly TimeSpan BetweenChecks = TimeSpan.FromSeconds(1);

    /// <summary>While no coordinator is active, one may be about to be.</summary>
    private static readonly TimeSpan BetweenChecksOfVacancy = TimeSpan.FromMilliseconds(200);

    public QueueBoard Board { get; } = new(isCoordinator: true);

    public Credentials Credentials => field ??= Authority.Of(new Notes(Database)).IssueForCoordinator([]);

    /// <summary>Runs until cancelled.</summary>
    public async Task RunAsync(string apiUrl, CancellationToken cancellation)
    {
        var note = new CoordinatorNote(apiUrl, $"{Address.Advertised}", Address.UsesTls) { Protocol = Link.Version };
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                // Each time, since two that start together can overwrite each other's note.
                note.WriteAsKnown(Database);
                Board.Close();
                await ServeAsync(new Tenure(this, note), cancellation);
            }
            catch (StoreException away) when (away.IsOutage)
            {
                Board.Publish(new TuneNews("", null, away));
            }

            await Task.WhenAny(Task.Delay(BetweenChecks, cancellation));
        }
    }

    private async Task ServeAsync(Tenure tenure, CancellationToken cancellation)
    {
        var role = Props.Create(() => new ActiveRole(tenure));
        var setup = new QueueSetup(Database, new Planner(isForWorkers: true), new QueuedTurns(Builds), Board, Logs);
        var queue = Props.Create(() => new TuneQueue(setup, role));

        // A data folder has only ever one coordinator, which has no one to confer with.
        var membership = Database is SqliteDatabase ? null : await Membership.JoinAsync(tenure, queue, ActiveNow());
        try
        {
            if (membership is null)
            {
                System.ActorOf(queue);
                await tenure.Begun.Task;
            }
            else
            {
                await StandByAsync(tenure, membership, cancellation);
            }

            if (tenure.Begun.Task.IsCompleted)
            {
                await WhileActiveAsync(tenure, cancellation);
            }
        }
        finally
        {
            // The lock goes only once the tunes are closed.
            var hasBegun = !tenure.Begun.TrySetCanceled(CancellationToken.None);
            if (hasBegun)
            {
                await (await tenure.Begun.Task).GracefulStop(Waits.Endless);
            }

            if (membership is not null)
            {
                await membership.DisposeAsync();
            }
        }
    }

    private async Task WhileActiveAsync(Tenure tenure, CancellationToken cancellation)
    {
        var ended = tenure.Ended.Task;
        if (await Task.WhenAny(ended, Task.Delay(Timeout.Infinite, cancellation)) == ended)
        {
            Logs.Node.SteppedDown(await ended);
        }
    }

    private CoordinatorNote? ActiveNow()
    {
        Database.CheckFormat();
        var active = CoordinatorNote.Active(Database);
        return active?.Protocol > Link.Version
            ? throw new InputException($"the coordinator at {active.Cluster} is newer: upgrade bspsa here")
            : active;
    }

    /// <summary>Returns when we have the queue, or must look for the cluster afresh.</summary>
    private async Task StandByAsync(Tenure tenure, Membership membership, CancellationToken cancellation)
    {
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var begun = tenure.Begun.Task;
        var playing = Task.CompletedTask;
        CoordinatorNote? followed = null;
        try
        {
            while (true)
            {
                var pause = membership.IsVacant ? BetweenChecksOfVacancy : BetweenChecks;
                await Task.WhenAny(begun, Task.Delay(pause, cancellation));
                if (begun.IsCompleted || cancellation.IsCancellationRequested)
                {
                    return;
                }

                var active = ActiveNow();
                var hasMoved = active is not null && followed is not null && active.Cluster != followed.Cluster;
                if (begun.IsCompleted || membership.IsStranded(active) || hasMoved)
                {
                    return;
                }

                if (followed is null && active is not null)
                {
                    followed = active;
                    Logs.Node.StandingBy(active.Cluster);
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

    private async Task PlayForAsync(CoordinatorNote active, CancellationToken leaving)
    {
        if (Worker is not null && Endpoint.Parse(active.Cluster, Address.Advertised) is { } address)
        {
            var uplink = new Uplink([address], active.UsesTls ? Credentials : null, Logs.Node);
            await uplink.KeepAsync(System, Worker, leaving);
        }
    }
}
