using System.Diagnostics;

namespace Bspsa.Storage;

/// <summary>A tune's lock, for a command that changes the journal of a tune that is not running.</summary>
internal static class TuneLock
{
    /// <summary>A coordinator takes the lock for a moment, each time that it tries a failed tune again.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(100);

    /// <summary>Takes the lock, and waits out anyone who holds it only briefly.</summary>
    /// <exception cref="StoreException">It is being run. The message ends in <paramref name="advice"/>.</exception>
    public static void Claim(Database database, string name, string advice)
    {
        var waited = Stopwatch.StartNew();
        while (!database.TryLock(name))
        {
            if (waited.Elapsed > Patience)
            {
                throw new StoreException($"'{name}' is being run. {advice}") { IsTaken = true };
            }

            Thread.Sleep(BetweenAttempts);
        }
    }
}
