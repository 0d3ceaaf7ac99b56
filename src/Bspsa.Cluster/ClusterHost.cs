using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Remote.Transport.DotNetty;
using Bspsa.Actors;
using Bspsa.Cluster.Coordinators;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster;

/// <summary>
/// Where a node listens, the address that others reach it by, and its credentials if the cluster uses TLS.
/// </summary>
internal sealed record NodeAddress(Endpoint Bound, Endpoint Advertised, Credentials? Credentials);

/// <summary>The actor system that talks to other nodes. Tunes and runners live in another, which outlives it.</summary>
internal sealed class ClusterHost(ActorHost host) : IAsyncDisposable
{
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";

    public ActorSystem System { get; } = host.System;

    public bool HasEnded => System.WhenTerminated.IsCompleted || Akka.Cluster.Cluster.Get(System).IsTerminated;

    public static async Task<ClusterHost> StartAsync(NodeAddress node, string role, ILoggerFactory logs, ILogger log)
    {
        if (node.Credentials is null && !(node.Bound.IsLoopback && node.Advertised.IsLoopback))
        {
            throw new InputException(
                "off loopback, the cluster needs mutual TLS: run `bspsa invite` on the coordinator, "
                + "and give its file with --invite");
        }

        var own = ConfigurationFactory.ParseString($$"""
            akka.cluster.roles = [{{role}}]
            akka.remote.dot-netty.tcp {
              hostname = {{ActorHost.Quote(node.Bound.Resolve().ToString())}}
              port = {{node.Bound.Port}}
              public-hostname = {{ActorHost.Quote(node.Advertised.Host)}}
              public-port = {{node.Advertised.Port}}
              enable-ssl = {{(node.Credentials is null ? "false" : "true")}}
            }
            """);
        var settings = own.WithFallback(ActorHost.Settings("cluster.conf"))
            .WithFallback(ClusterSingleton.DefaultConfig());
        var host = await ActorHost.StartAsync(settings, logs, akka =>
        {
            akka.WithActorRefProvider(ProviderSelection.Cluster.Instance);
            SerializerGuard.Install(akka);
            if (node.Credentials is { } credentials)
            {
                akka.AddSetup(MutualTls(credentials, log));
            }
        });

        // Akka begins a coordinated shutdown whenever a TLS handshake of ours fails, as one with a frozen or dying
        // peer does. It can run only once, so we use it up now, on a phase that is set to do nothing.
        await CoordinatedShutdown.Get(host.System)
            .Run(CoordinatedShutdown.UnknownReason.Instance, CoordinatedShutdown.PhaseActorSystemTerminate);
        return new ClusterHost(host);
    }

    public static Address AddressOf(Endpoint endpoint, bool usesTls) =>
        Address.Parse($"{(usesTls ? "akka.ssl.tcp" : "akka.tcp")}://{ActorHost.SystemName}@{endpoint}");

    /// <summary>Founds a cluster with the gateway as its singleton. Returns the address that workers join.</summary>
    public Endpoint Found(IActorRef dispatcher)
    {
        var cluster = Akka.Cluster.Cluster.Get(System);
        cluster.Join(cluster.SelfAddress);
        var gateway = Props.Create(() => new Gateway(dispatcher));
        var settings = ClusterSingletonManagerSettings.Create(System);
        System.ActorOf(ClusterSingletonManager.Props(gateway, PoisonPill.Instance, settings), Gateway.Name);
        return new Endpoint(cluster.SelfAddress.Host!.Trim('[', ']'), cluster.SelfAddress.Port!.Value);
    }

    /// <summary>It takes no leave, since the others may be gone. They must cope with silence in any case.</summary>
    public async ValueTask DisposeAsync()
    {
        await System.Terminate();
        await host.DisposeAsync();
    }

    private static DotNettySslSetup MutualTls(Credentials credentials, ILogger log)
    {
        var quietUntil = 0L;
        return new DotNettySslSetup(
            credentials.LoadIdentity(),
            suppressValidation: false,
            requireMutualAuthentication: true,
            validateCertificateHostname: false,
            (certificate, _, peer, _, _) =>
            {
                var isOurs = Credentials.IsSignedBy(credentials.Authority, certificate);
                if (!isOurs && Environment.TickCount64 >= quietUntil)
                {
                    quietUntil = Environment.TickCount64 + 60_000;
                    log.ForeignCertificate(peer);
                }

                return isOurs;
            });
    }
}
