using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Pattern;
using Bspsa.Matches;

namespace Bspsa.Actors.Running;

/// <summary>
/// Plays one pair at a time on its own child processes. A fault fails the actor, so it restarts with new ones.
/// </summary>
#pragma warning disable CA1001 // An actor's PostStop is its Dispose.
internal sealed class MatchRunner : ReceiveActor
#pragma warning restore CA1001
{
    private readonly IActorRef _pool;
    private readonly Players _players;
    private readonly BlockingCollection<PairOrder> _orders = [];
    private readonly CancellationTokenSource _stopping = new();

    public MatchRunner(IActorRef pool, Players players)
    {
        (_pool, _players) = (pool, players);
        Receive<PairOrder>(order => _orders.Add(order));
        Receive<Played>(played =>
        {
            pool.Tell(played, Context.Parent);
            Context.Parent.Tell(BackoffSupervisor.Reset.Instance);
        });
        Receive<Failed>(failed =>
        {
            pool.Tell(failed, Context.Parent);
            throw new PairFailedException(failed.Fault);
        });
    }

    public static Props Supervised(IActorRef pool, Players players) => BackoffSupervisor.Props(Backoff
        .OnFailure(
            Props.Create(() => new MatchRunner(pool, players)),
            "runner",
            minBackoff: TimeSpan.FromMilliseconds(100),
            maxBackoff: TimeSpan.FromSeconds(2),
            randomFactor: 0.2,
            maxNrOfRetries: -1)
        .WithManualReset());

    protected override void PreStart()
    {
        var (self, stopping) = (Self, _stopping.Token);
        _players.Run(
            player =>
            {
                foreach (var order in _orders.GetConsumingEnumerable(CancellationToken.None))
                {
                    self.Tell(Play(player, order), ActorRefs.NoSender);
                }
            },
            stopping);
        _pool.Tell(new Ready(), Context.Parent);
    }

    protected override void PostStop()
    {
        _stopping.Cancel();
        _orders.CompleteAdding();
    }

    private static object Play(IPairPlayer player, PairOrder order)
    {
        try
        {
            return new Played(order.Number, player.Play(order));
        }
        catch (Exception failure)
        {
            // Anything unforeseen, such as running out of file handles, is retried and reported in the same way.
            var fault = (failure as PairFailedException)?.Fault
                ?? new Fault(FaultKind.Crash, Sides.None, $"the pair could not be played: {failure.Message}");
            return new Failed(order.Number, fault);
        }
    }

    // To the pool, with the runner's supervisor as the sender.

    internal sealed record Ready;

    internal sealed record Played(long Ticket, PairOutcome Outcome);

    internal sealed record Failed(long Ticket, Fault Fault);
}
