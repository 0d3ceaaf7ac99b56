using Bspsa.Storage;

namespace Bspsa.Actors.Tests;

public sealed class TuneRemovalTests
{
    [Fact]
    public async Task A_lock_that_is_held_for_a_moment_is_waited_out()
    {
        using var store = new ScratchStore();
        using var coordinator = SqliteDatabase.FindOrCreate(store.Folder);
        Assert.True(coordinator.TryLock("t"));

        var claim = Task.Run(() => TuneRemoval.Claim(store.Database, ["t"]));
        await Task.Delay(TimeSpan.FromSeconds(0.5));
        Assert.False(claim.IsCompleted);
        coordinator.Unlock("t");
        await claim;

        Assert.False(coordinator.TryLock("t"));
    }
}
