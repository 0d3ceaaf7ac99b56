using Akka.Actor;

namespace Bspsa.Cluster.Tests.Support;

/// <summary>An ordinary Akka system on loopback, with none of our guards.</summary>
internal sealed class Peer(string settings = "") : IAsyncDisposable
{
    public ExtendedActorSystem System { get; } = (ExtendedActorSystem)ActorSystem.Create("bspsa", $$"""
        akka.loglevel = OFF
        akka.stdout-loglevel = OFF
        akka.scheduler.tick-duration = 100ms
        akka.actor.provider = remote
        akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 }
        {{settings}}
        """);

    public async ValueTask DisposeAsync() => await System.Terminate();
}
