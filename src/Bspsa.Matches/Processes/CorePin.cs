using System.Runtime.InteropServices;

namespace Bspsa.Matches.Processes;

/// <summary>
/// Keeps a thread, and the children that it starts, on one core. A runner and its two engines only ever take turns,
/// so they lose nothing by it, and no move has to wake another core. Only on Linux; elsewhere it does nothing.
/// </summary>
internal sealed partial class CorePin : IDisposable
{
    private const int MaskBytes = 512;

    /// <summary>SCHED_BATCH: a line of output does not interrupt its writer, so several are read at once.</summary>
    private const int BatchPolicy = 3;

    /// <summary>For each core that we may use, how many threads are pinned to it.</summary>
    private static readonly Dictionary<int, int> Users = AllowedCores().ToDictionary(core => core, _ => 0);

    private readonly int _core;

    /// <summary>Pins the calling thread, for the rest of its life, to the least used core.</summary>
    public CorePin()
    {
        lock (Users)
        {
            _core = Users.MinBy(core => core.Value).Key;
            Users[_core]++;
        }

        Span<byte> mask = new byte[MaskBytes];
        mask[_core / 8] = (byte)(1 << (_core % 8));

        // If either is refused, games are only a little slower.
        _ = SetAffinity(0, MaskBytes, mask);
        _ = SetScheduler(0, BatchPolicy, priority: 0);
    }

    public static bool IsPossible => Users.Count > 0;

    /// <summary>Only with a runner for every core: otherwise we could choose the very cores that are busy.</summary>
    public static bool Suits(int runners) => runners > 1 && runners == Users.Count;

    public void Dispose()
    {
        lock (Users)
        {
            Users[_core]--;
        }
    }

    private static IEnumerable<int> AllowedCores()
    {
        var mask = new byte[MaskBytes];
        return OperatingSystem.IsLinux() && GetAffinity(Environment.ProcessId, MaskBytes, mask) == 0
            ? Enumerable.Range(0, 8 * MaskBytes).Where(core => (mask[core / 8] & (1 << (core % 8))) != 0)
            : [];
    }

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    private static partial int GetAffinity(int thread, nint length, Span<byte> mask);

    [LibraryImport("libc", EntryPoint = "sched_setaffinity")]
    private static partial int SetAffinity(int thread, nint length, ReadOnlySpan<byte> mask);

    [LibraryImport("libc", EntryPoint = "sched_setscheduler")]
    private static partial int SetScheduler(int thread, int policy, in int priority);
}
