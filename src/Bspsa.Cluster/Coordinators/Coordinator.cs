using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Hosting;
using Bspsa.Cluster.Links;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Bspsa.Storage;

namespace Bspsa.Cluster.Coordinators;

/// <summary>
/// A <c>serve</c> process. It is active while it has the queue. Otherwise it stands by, and plays for the active one
/// as a worker does.
/// </summary>
/// <param name="System">This process's own actors. It has the journal of a data folder.</param>
/// <param name="Database">The store.</param>
/// <param name="Address">Where it listens for workers while it is active.</param>
/// <param name="Worker">Its own runners, if it plays.</param>
/// <param name="Logs">For its news.</param>
internal sealed record Coordinator(
    ActorSystem System, Database Database, NodeAddress Address, IActorRef? Worker, NodeLogs Logs)
{
    private static readonly TimeSpan BetweenChecks = TimeSpan.FromSeconds(1);

    public QueueBoard Board { get; } = new(new Orders(Database, Logs.Node));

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
                await ServeAsync(new Term(this, note), cancellation);
            }
            catch (StoreException away) when (away.IsOutage)
            {
                Board.Publish(new TuneNews("", null, away));
            }

            await Task.WhenAny(Task.Delay(BetweenChecks, cancellation));
        }
    }

    private async Task ServeAsync(Term term, CancellationToken cancellation)
    {
        var role = Props.Create(() => new ActiveRole(term));
        var queue = Props.Create(() => new TuneQueue(Database, Board, Logs, role));

        // A data folder has only ever one coordinator, which has no one to confer with.
        var membership = Database is SqliteDatabase ? null : await Membership.JoinAsync(term, queue, ActiveNow());
        try
        {
            _ = membership is null ? System.ActorOf(queue) : null;
            await (membership is null ? term.Begun.Task : StandByAsync(term, membership, cancellation));
            var ended = term.Ended.Task;
            if (term.Begun.Task.IsCompleted && await Task.WhenAny(ended, Task.Delay(-1, cancellation)) == ended)
            {
                Logs.Node.SteppedDown(await ended);
            }
        }
        finally
        {
            // The lock goes only once the tunes are closed.
            await (term.Begun.TrySetCanceled(CancellationToken.None)
                ? Task.CompletedTask
                : (await term.Begun.Task).GracefulStop(TimeSpan.FromDays(1)));
            await (membership?.DisposeAsync() ?? ValueTask.CompletedTask);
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
    private async Task StandByAsync(Term term, Membership membership, CancellationToken cancellation)
    {
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var (followed, playing, begun) = (default(CoordinatorNote), Task.CompletedTask, term.Begun.Task);
        try
        {
            while (await Task.WhenAny(
                begun, Task.Delay(BetweenChecks / (membership.IsVacant ? 5 : 1), cancellation)) != begun
                && !cancellation.IsCancellationRequested && ActiveNow() is var active
                && !begun.IsCompleted && !membership.IsStranded(active)
                && (active is null || (followed ?? active).Cluster == active.Cluster))
            {
                if (followed is null && active is not null)
                {
                    Logs.Node.StandingBy((followed = active).Cluster);
                    playing = Worker is not null && Endpoint.Parse(active.Cluster, Address.Advertised) is { } address
                        ? new Uplink([address], active.UsesTls ? Credentials : null, Logs.Node)
                            .KeepAsync(System, Worker, leaving.Token)
                        : playing;
                }
            }
        }
        finally
        {
            await leaving.CancelAsync();
            await playing;
        }
    }
}
