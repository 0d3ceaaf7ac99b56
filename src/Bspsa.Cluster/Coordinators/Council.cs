using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Remote.Transport.DotNetty;
using Bspsa.Actors;
using Bspsa.Cluster.Links;
using Bspsa.Cluster.Security;
using Bspsa.Storage;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Coordinators;

/// <summary>
/// One membership of the Akka cluster of the coordinators that share a store. The one that gets its singleton leads.
/// A member that has left can never return, so each term has a new one.
/// </summary>
internal sealed class Council : IAsyncDisposable
{
    /// <summary>Longer than the cluster takes to down a dead leader and move the singleton.</summary>
    private static readonly TimeSpan LongestVacancy = TimeSpan.FromSeconds(12);

    private readonly TaskCompletionSource _elected = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _deposed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly System.Diagnostics.Stopwatch _vacancy = new();
    private ActorHost _host = null!;
    private Akka.Cluster.Cluster _cluster = null!;
    private string? _joined;

    public string Peer => _cluster.SelfAddress.ToString();

    public Task Elected => _elected.Task;

    public bool HasEnded => _deposed.Task.IsCompleted || _cluster.IsTerminated;

    /// <summary>Joins the active coordinator, or founds the cluster if there is none.</summary>
    public static async Task<Council> JoinAsync(
        Database database, NodeAddress node, Credentials credentials, CoordinatorNote? active, ILoggerFactory logs)
    {
        var council = new Council { _joined = active?.Peer };
        var own = ConfigurationFactory.ParseString($$"""
            akka.remote.dot-netty.tcp {
              hostname = {{ActorHost.Quote(node.Bound.Resolve().ToString())}}
              public-hostname = {{ActorHost.Quote(node.Advertised.Host)}}
              port = {{node.PeerPort}}
            }
            """);
        var settings = own.WithFallback(ActorHost.Settings("cluster.conf"))
            .WithFallback(ClusterSingleton.DefaultConfig());
        council._host = await ActorHost.StartAsync(settings, logs, akka => akka
            .WithActorRefProvider(ProviderSelection.Cluster.Instance)
            .AddSetup(new StoreLeaseSetup(database, () => council.Elected.IsCompleted))
            .AddSetup(new DotNettySslSetup(
                credentials.LoadIdentity(),
                suppressValidation: false,
                requireMutualAuthentication: true,
                validateCertificateHostname: false,
                (certificate, _, _, _, _) => Credentials.IsCoordinators(credentials.Authority, certificate))));

        var system = council._host.System;
        var leader = Props.Create(() => new Leader(council._elected, council._deposed));
        system.ActorOf(
            ClusterSingletonManager.Props(leader, PoisonPill.Instance, ClusterSingletonManagerSettings.Create(system)),
            "leader");
        council._cluster = Akka.Cluster.Cluster.Get(system);
        council._cluster.JoinSeedNodes([Address.Parse(council._joined ?? council.Peer)]);
        return council;
    }

    /// <summary>
    /// Whether waiting here will never make us lead, as when two were founded at once, or the one that we are still
    /// trying to join has gone.
    /// </summary>
    public bool IsStranded(CoordinatorNote? active)
    {
        if (active is not null)
        {
            _vacancy.Reset();
            return active.Peer != _joined && !_cluster.State.Members.Any(member => $"{member.Address}" == active.Peer);
        }

        _vacancy.Start();
        return _vacancy.Elapsed > LongestVacancy
            || (_joined is not null && _cluster.SelfMember.Status is not (MemberStatus.Up or MemberStatus.Joining));
    }

    /// <summary>Leaves, which hands the singleton on.</summary>
    public ValueTask DisposeAsync() => _host.DisposeAsync();

    private sealed class Leader(TaskCompletionSource elected, TaskCompletionSource deposed) : ReceiveActor
    {
        protected override void PreStart() => elected.TrySetResult();

        protected override void PostStop() => deposed.TrySetResult();
    }
}
