using System.Diagnostics;

namespace Bspsa.Harness;

/// <summary>Waits on a condition. The deadline is far off, so that only a real fault reaches it.</summary>
internal static class Eventually
{
    /// <summary>BSPSA_TEST_SECONDS shortens it, for work on a test that fails.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(
        int.TryParse(Environment.GetEnvironmentVariable("BSPSA_TEST_SECONDS"), out var seconds) ? seconds : 300);

    public static Task True(Func<bool> condition, string what) => True(() => Task.FromResult(condition()), what);

    public static async Task True(Func<Task<bool>> condition, string what)
    {
        var start = Stopwatch.GetTimestamp();
        while (!await condition())
        {
            Assert.True(Stopwatch.GetElapsedTime(start) < Deadline, $"Gave up waiting until {what}.");
            await Task.Delay(10);
        }
    }
}
