using Akka.Actor;
using Bspsa.Actors.Running;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Tests;

/// <summary>Stands for a pool's worker. It passes messages on, and keeps the last state that it was told.</summary>
internal sealed class PoolParent : ReceiveActor
{
    private RunnerPool.State _latest = RunnerPool.State.Fresh;

    public PoolParent(Props props)
    {
        var pool = Context.ActorOf(props);
        Receive<RunnerPool.State>(state => _latest = state);

        // The pool answers this in its turn, so every state from before it has come by then.
        Receive<GetState>(_ => pool.Tell(new Identify(Sender)));
        Receive<ActorIdentity>(answer => ((IActorRef)answer.MessageId).Tell(_latest));
        ReceiveAny(pool.Forward);
    }

    public static Props Of(PoolAddress address, Players players, ILogger log, IDuelBuilder? duels = null)
    {
        var pool = Props.Create(() => new RunnerPool(address, players, log, duels));
        return Props.Create(() => new PoolParent(pool));
    }

    public static Task<RunnerPool.State> StateAsync(IActorRef parent) =>
        parent.Ask<RunnerPool.State>(new GetState(), Patience.Limit);

    private sealed record GetState;
}
