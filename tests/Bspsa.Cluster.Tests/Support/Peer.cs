using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;

namespace Bspsa.Cluster.Tests.Support;

/// <summary>An ordinary Akka system on loopback, with none of our settings.</summary>
internal sealed class Peer(DotNettySslSetup? tls = null, string settings = "") : IAsyncDisposable
{
    public ExtendedActorSystem System { get; } = (ExtendedActorSystem)ActorSystem.Create("bspsa", Setup(tls, settings));

    /// <summary>Whether the system there answers, or the connection fails.</summary>
    public async Task<bool> IsAnsweredBy(Address address)
    {
        var inbox = new Recorder(System);
        System.ActorSelection($"{address}/user").Tell(new Identify(null), inbox.Actor);

        // A question that cannot be delivered is answered with nobody, unless the failure ends this system first.
        await Eventually.True(
            () => inbox.All<ActorIdentity>() is not [] || System.WhenTerminated.IsCompleted, "it knew");
        return inbox.All<ActorIdentity>() is [{ Subject: not null }];
    }

    public async ValueTask DisposeAsync() => await System.Terminate();

    private static ActorSystemSetup Setup(DotNettySslSetup? tls, string settings)
    {
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(ConfigurationFactory.ParseString($$"""
            akka.loglevel = OFF
            akka.stdout-loglevel = OFF
            akka.scheduler.tick-duration = 100ms
            akka.actor.provider = remote
            akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0, enable-ssl = {{(tls is null ? "off" : "on")}} }
            {{settings}}
            """)));
        return tls is null ? setup : setup.And(tls);
    }
}
