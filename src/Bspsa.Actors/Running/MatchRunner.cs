using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Pattern;
using Bspsa.Matches;

namespace Bspsa.Actors.Running;

/// <summary>
/// Plays one pair at a time on its own child processes. A fault fails the actor, so it restarts with new ones. The
/// pool is told a <see cref="PairOutcome"/> or a <see cref="Fault"/>, with the runner's supervisor as the sender.
/// </summary>
#pragma warning disable CA1001 // An actor's PostStop is its Dispose.
internal sealed class MatchRunner : ReceiveActor
#pragma warning restore CA1001
{
    private readonly IActorRef _pool;
    private readonly Players _players;
    private readonly BlockingCollection<Pairing> _pairings = [];
    private readonly CancellationTokenSource _stopping = new();

    public MatchRunner(IActorRef pool, Players players)
    {
        _pool = pool;
        _players = players;
        Receive<Pairing>(pairing => _pairings.Add(pairing));
        Receive<PairOutcome>(outcome =>
        {
            pool.Tell(outcome, Context.Parent);
            Context.Parent.Tell(BackoffSupervisor.Reset.Instance);
        });
        Receive<Fault>(fault =>
        {
            pool.Tell(fault, Context.Parent);
            throw new PairFailedException(fault);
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
        var self = Self;
        _players.Run(
            player =>
            {
                foreach (var pairing in _pairings.GetConsumingEnumerable(CancellationToken.None))
                {
                    self.Tell(Play(player, pairing), ActorRefs.NoSender);
                }
            },
            _stopping.Token);
        _pool.Tell(new Ready(), Context.Parent);
    }

    protected override void PostStop()
    {
        _stopping.Cancel();
        _pairings.CompleteAdding();
    }

    /// <summary>Returns its outcome, or the fault that left it without one.</summary>
    private static object Play(IPairPlayer player, Pairing pairing)
    {
        try
        {
            return player.Play(pairing);
        }
        catch (Exception failure)
        {
            // Anything unforeseen, such as running out of file handles, is retried and reported in the same way.
            return (failure as PairFailedException)?.Fault
                ?? new Fault(FaultKind.Crash, Sides.None, $"the pair could not be played: {failure.Message}");
        }
    }

    /// <summary>To the pool: it has started, or has started again.</summary>
    internal sealed record Ready;
}
