namespace Bspsa.Cluster.Tests.Support;

/// <summary>Waits on a condition that costs a request each time, so that asking does not starve the nodes.</summary>
internal static class Polling
{
    public static Task Until(Func<Task<bool>> condition, string what) => Eventually.True(
        async () =>
        {
            var holds = await condition();
            await Task.Delay(holds ? 0 : 250);
            return holds;
        },
        what);
}
