using System.Collections.Concurrent;
using Akka.Actor;

namespace Bspsa.Cluster.Tests.Support;

/// <summary>An actor that keeps whatever it is sent.</summary>
internal sealed class Recorder
{
    private readonly ConcurrentQueue<object> _messages = [];

    public Recorder(ActorSystem system, string? name = null) =>
        Actor = system.ActorOf(Props.Create(() => new Keeper(_messages)), name);

    public IActorRef Actor { get; }

    public List<T> All<T>() => [.. _messages.OfType<T>()];

    public async Task<T> Until<T>(Func<T, bool> condition)
    {
        await Eventually.True(() => All<T>().Any(condition), $"a {typeof(T).Name} came");
        return All<T>().Last(condition);
    }

    private sealed class Keeper(ConcurrentQueue<object> messages) : UntypedActor
    {
        protected override void OnReceive(object message) => messages.Enqueue(message);
    }
}
