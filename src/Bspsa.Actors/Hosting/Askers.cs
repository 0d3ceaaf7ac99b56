using Akka.Actor;

namespace Bspsa.Actors.Hosting;

/// <summary>Those who wait for the answer to an order, by its id. Each is answered once.</summary>
internal sealed class Askers
{
    private readonly Dictionary<Guid, IActorRef> _waiting = [];

    public void Add(Order order, IActorRef asker)
    {
        if (order is not CarryOn)
        {
            _waiting[order.Id] = asker;
        }
    }

    public void Answer(IEnumerable<Guid> orders, OrderDone? done = null) => Tell(orders, done ?? new OrderDone());

    public void Refuse(IEnumerable<Guid> orders, Exception reason) => Tell(orders, new Status.Failure(reason));

    public void RefuseAll(Exception reason) => Refuse([.. _waiting.Keys], reason);

    private void Tell(IEnumerable<Guid> orders, object answer)
    {
        foreach (var order in orders)
        {
            if (_waiting.Remove(order, out var asker))
            {
                asker.Tell(answer, ActorRefs.NoSender);
            }
        }
    }
}
