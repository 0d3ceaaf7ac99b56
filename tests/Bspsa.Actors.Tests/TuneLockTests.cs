using Bspsa.Storage;

namespace Bspsa.Actors.Tests;

public sealed class TuneLockTests
{
    [Fact]
    public async Task A_lock_that_is_held_for_a_moment_is_waited_out()
    {
        using var store = new ScratchStore();
        using var coordinator = store.Database.OpenAgain();
        Assert.True(coordinator.TryLock("t"));

        var claim = Task.Run(() => TuneLock.Claim(store.Database, "t", advice: ""));
        await Task.Delay(TimeSpan.FromSeconds(0.5));
        Assert.False(claim.IsCompleted);
        coordinator.Unlock("t");
        await claim;

        Assert.False(coordinator.TryLock("t"));
    }
}
