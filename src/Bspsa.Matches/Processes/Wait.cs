using System.Diagnostics;

namespace Bspsa.Matches.Processes;

/// <summary>
/// Times a wait for a child, leaving out our own delays. We never block for longer than a <see cref="Slice"/>, so any
/// longer gap between two ticks means that we were not running: a collection, a stop signal or a sleeping machine.
/// </summary>
internal struct Wait(TimeSpan limit, string awaited)
{
    public static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(25);

    /// <summary>Windows ends a wait only at a tick of its timer, and those are 15.6 ms apart.</summary>
    private static readonly TimeSpan LongestTick =
        Slice + TimeSpan.FromMilliseconds(OperatingSystem.IsWindows() ? 26 : 10);

    private long _lastTick = Stopwatch.GetTimestamp();

    public TimeSpan Elapsed { get; private set; }

    public readonly bool IsOver => Elapsed > limit;

    public readonly string Complaint => $"gave no {awaited} in {limit.TotalSeconds:0.###} s";

    public void Tick()
    {
        var now = Stopwatch.GetTimestamp();
        var gap = Stopwatch.GetElapsedTime(_lastTick, now);
        Elapsed += gap < LongestTick ? gap : LongestTick;
        _lastTick = now;
    }
}
