using Akka.Actor;
using Bspsa.Protocol;

namespace Bspsa.Actors.Tests;

/// <summary>Between one pool and a tune, it loses, repeats and delays messages in both directions.</summary>
internal sealed class LossyRelay : ReceiveActor
{
    private const double Chance = 0.12;

    private readonly List<(IActorRef To, object Message)> _late = [];
    private readonly Random _random;
    private IActorRef _pool = ActorRefs.Nobody;

    public LossyRelay(IActorRef tune, int seed, Action<long> acknowledged)
    {
        _random = new Random(seed);
        Receive<Ticket>(ticket => Carry(_pool, ticket));
        Receive<PairRecorded>(recorded =>
        {
            acknowledged(recorded.Ticket);
            Carry(_pool, recorded);
        });
        ReceiveAny(message =>
        {
            _pool = Sender;
            Carry(tune, message);
        });
    }

    private bool Happens() => _random.NextDouble() < Chance;

    private void Carry(IActorRef to, object message)
    {
        for (var copies = Happens() ? 0 : Happens() ? 2 : 1; copies > 0; copies--)
        {
            if (Happens())
            {
                _late.Add((to, message));
            }
            else
            {
                to.Tell(message);
            }
        }

        if (_late.Count > 0 && Happens())
        {
            var index = _random.Next(_late.Count);
            _late[index].To.Tell(_late[index].Message);
            _late.RemoveAt(index);
        }
    }
}
