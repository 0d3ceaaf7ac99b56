// Most tests spend their time waiting for a timer.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]

namespace Bspsa.Actors.Tests;

/// <summary>How long to wait for what must happen. Only a failing test ever waits this long.</summary>
internal static class Patience
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    public static CancellationToken Token => new CancellationTokenSource(Limit).Token;

    public static Task UntilAsync(Func<bool> holds) => UntilAsync(() => Task.FromResult(holds()));

    public static async Task UntilAsync(Func<Task<bool>> holds)
    {
        var token = Token;
        while (!await holds())
        {
            await Task.Delay(10, token);
        }
    }
}
