using System.Diagnostics;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Building;

/// <summary>Says when a program seems to be waiting for a command.</summary>
internal sealed class IdleWatch(int process)
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(0.5);

    /// <summary>A runtime's own timers take less than this between two looks.</summary>
    private static readonly TimeSpan LeastWork = TimeSpan.FromMilliseconds(15);

    /// <summary>A program may wait by spinning.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    private readonly Stopwatch _sinceOutput = Stopwatch.StartNew();
    private readonly Stopwatch _sinceLook = Stopwatch.StartNew();
    private TimeSpan _worked;

    public void NoteOutput() => _sinceOutput.Restart();

    public bool IsIdle()
    {
        if (_sinceLook.Elapsed < BetweenLooks)
        {
            return false;
        }

        var use = ProcessorUse.Of(process);
        var isResting = !use.IsRunnable && (use.Time - _worked).Duration() < LeastWork;
        _worked = use.Time;
        _sinceLook.Restart();
        return _sinceOutput.Elapsed >= (isResting ? BetweenLooks : LongestSilence);
    }
}
