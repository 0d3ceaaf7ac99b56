using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Remote.Transport.DotNetty;
using Bspsa.Actors;
using Bspsa.Cluster.Security;
using Bspsa.Storage;

namespace Bspsa.Cluster.Coordinators;

/// <summary>
/// One membership of the Akka cluster of the coordinators that share a store, whose singleton is the queue. A member
/// that has left can never return, so each tenure has a new one.
/// </summary>
internal sealed class Membership(ActorHost host, Database database, string? joined) : IAsyncDisposable
{
    /// <summary>Longer than the cluster takes to down a dead leader and move the singleton.</summary>
    private static readonly TimeSpan LongestVacancy = TimeSpan.FromSeconds(12);

    private readonly System.Diagnostics.Stopwatch _vacancy = new();
    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(host.System);

    /// <summary>Nobody had the coordinator's lock at the last look.</summary>
    public bool IsVacant => _vacancy.IsRunning;

    /// <summary>Joins the active coordinator, or founds the cluster if there is none.</summary>
    public static async Task<Membership> JoinAsync(Tenure tenure, Props queue, CoordinatorNote? active)
    {
        var database = tenure.Node.Database;
        var node = tenure.Node.Address;
        var credentials = tenure.Node.Credentials;
        var own = ConfigurationFactory.ParseString($$"""
            akka.remote.dot-netty.tcp {
              hostname = {{ActorHost.Quote(node.Bound.Resolve().ToString())}}
              public-hostname = {{ActorHost.Quote(node.Advertised.Host)}}
              port = {{node.PeerPort}}
            }
            """);
        var settings = own.WithFallback(ActorHost.Settings("cluster.conf"))
            .WithFallback(ActorHost.JournalSettings(database)).WithFallback(ClusterSingleton.DefaultConfig());
        var host = await ActorHost.StartAsync(settings, tenure.Node.Logs.Libraries, akka => akka
            .WithActorRefProvider(ProviderSelection.Cluster.Instance)
            .AddSetup(new StoreLeaseSetup(tenure))
            .AddSetup(new DotNettySslSetup(
                credentials.LoadIdentity(),
                suppressValidation: false,
                requireMutualAuthentication: true,
                validateCertificateHostname: false,
                (certificate, _, _, _, _) => Credentials.IsCoordinators(credentials.Authority, certificate))));

        var singleton = ClusterSingletonManagerSettings.Create(host.System);
        host.System.ActorOf(ClusterSingletonManager.Props(queue, PoisonPill.Instance, singleton), "leader");
        var membership = new Membership(host, database, active?.Peer);
        membership._cluster.JoinSeedNodes([Address.Parse(active?.Peer ?? $"{membership._cluster.SelfAddress}")]);
        return membership;
    }

    /// <summary>
    /// Whether waiting here will never make us lead, as when two were founded at once, or the one that we are still
    /// trying to join has gone.
    /// </summary>
    public bool IsStranded(CoordinatorNote? active)
    {
        if (active is not null && !_cluster.IsTerminated)
        {
            _vacancy.Reset();
            return active.Peer != joined && !_cluster.State.Members.Any(member => $"{member.Address}" == active.Peer);
        }

        // Its lock is free and it does not answer, so it is dead, and the resolver need not be waited for.
        _vacancy.Start();
        foreach (var member in _cluster.State.Unreachable)
        {
            _cluster.Down(member.Address);
        }

        return _cluster.IsTerminated || _vacancy.Elapsed > LongestVacancy
            || (joined is not null && _cluster.SelfMember.Status is not (MemberStatus.Up or MemberStatus.Joining));
    }

    /// <summary>Leaves, which hands the singleton on.</summary>
    public async ValueTask DisposeAsync()
    {
        // Before leaving, for the next to take; and after, in case the lease took it again meanwhile.
        database.Unlock(Database.CoordinatorLock);
        await host.DisposeAsync();
        database.Unlock(Database.CoordinatorLock);
    }
}
