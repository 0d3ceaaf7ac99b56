namespace Bspsa.Cluster.Tests;

public sealed class GatewayTests
{
    [Fact]
    public async Task A_silent_member_is_removed_so_that_its_address_is_free_again()
    {
        await using var coordinator = await Hosts.Start(ClusterHost.CoordinatorRole);
        coordinator.Found(new Recorder(coordinator.System).Actor);
        var cluster = Akka.Cluster.Cluster.Get(coordinator.System);
        await using (var worker = await Hosts.Start(ClusterHost.WorkerRole))
        {
            Akka.Cluster.Cluster.Get(worker.System).JoinSeedNodes([cluster.SelfAddress]);
            await Eventually.True(() => cluster.State.Members.Count == 2, "it has joined");
        }

        await Eventually.True(() => cluster.State.Members.Count == 1, "it is removed");
    }
}
