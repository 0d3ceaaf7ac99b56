using Bspsa.Actors.Workers;

namespace Bspsa.Cluster.Tests;

public sealed class FairShareTests
{
    [Theory]
    [InlineData(1, 1, 1, 1)]
    [InlineData(1, 1, 3, 1)]
    [InlineData(1, 4, 3, 4)]
    [InlineData(2, 3, 5, 3)]
    [InlineData(1, 8, 1, 2)]
    [InlineData(1, 2, 20, 8)]
    public void Time_follows_priority_and_the_machine_is_never_overfilled(
        int priority, int capacity, int otherPriority, int otherCapacity)
    {
        const int Steps = 10_000;
        var share = new FairShare();
        SlotDemand[] demands = [new("a", priority, capacity, 0), new("b", otherPriority, otherCapacity, 0)];
        var first = 0.0;
        var all = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            var slots = share.Divide(demands, TimeSpan.FromMilliseconds(500));
            demands = Array.ConvertAll(demands, demand => demand with { Playing = slots[demand.Tune] });
            var used = demands.Sum(demand => (double)demand.Playing / demand.Capacity);
            Assert.InRange(used, 0, 1 + 1e-9);
            first += (double)demands[0].Playing / capacity;
            all += used;
        }

        Assert.Equal((double)priority / (priority + otherPriority), first / all, tolerance: 0.01);
        Assert.InRange(all / Steps, 0.9, 1 + 1e-9);
    }

    [Fact]
    public void A_tune_grows_only_into_room_that_another_has_left()
    {
        var slots = new FairShare().Divide([new("paused", 0, 4, 3), new("new", 1, 4, 0)], TimeSpan.Zero);
        Assert.Equal((0, 1), (slots["paused"], slots["new"]));
    }

    [Fact]
    public void A_reserved_share_is_taken_from_every_tune_and_given_back_at_once()
    {
        var share = new FairShare();
        SlotDemand[] demands = [new("a", 3, 8, 6), new("b", 1, 8, 2)];
        var beside = share.Divide(demands, TimeSpan.Zero, reserved: 0.5);
        Assert.Equal((3, 1), (beside["a"], beside["b"]));

        var after = share.Divide([new("a", 3, 8, 3), new("b", 1, 8, 1)], TimeSpan.Zero);
        Assert.Equal((6, 2), (after["a"], after["b"]));
    }
}
