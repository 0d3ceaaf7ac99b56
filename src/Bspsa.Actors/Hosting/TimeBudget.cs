using System.Diagnostics;
using Bspsa.Actors.Tuning;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>Keeps a tune's pairs at what its hours will hold. Time counts while the tune wants games.</summary>
internal sealed class TimeBudget(TuneStatus opened)
{
    private const int LeastLooks = 50;
    private const double LongestGapSeconds = 60;

    /// <summary>An estimate that falls short would end the tune early; one that is over is cut at the end.</summary>
    private const double Margin = 1.05;

    private readonly Stopwatch _playing = new();
    private readonly (double Seconds, long Pairs) _before = (opened.SecondsSpent, opened.PairsDone);
    private double _lastLook;
    private bool _isOver;

    /// <summary>What to journal, if anything is due.</summary>
    public SpendTime? Look(TuneStatus status)
    {
        if (status.Spec.Hours <= 0 || !status.IsPlaying || _isOver)
        {
            _playing.Stop();
            return null;
        }

        _playing.Start();
        var (elapsed, whole) = (_playing.Elapsed.TotalSeconds, 3600 * status.Spec.Hours);
        var (left, played) = (whole - _before.Seconds - elapsed, status.PairsDone - _before.Pairs);
        var expected = status.PairsDone + (played * Math.Max(left, 0) / Math.Max(elapsed, 1e-3));
        var isDue = elapsed - _lastLook >= Math.Min(whole / LeastLooks, LongestGapSeconds)
            || expected > status.Spec.Pairs && status.Spec.Pairs < status.Spec.MostPairs && elapsed - _lastLook >= 1;
        if (!(_isOver = left <= 0) && !isDue)
        {
            return null;
        }

        _lastLook = elapsed;
        // The pairs that were begun together end together, so the first few say little of the pace.
        var pairs = _isOver ? status.PairsDone : played < LeastLooks ? status.Spec.Pairs : (Margin * expected) + 1;
        return new SpendTime(whole - left, (long)Math.Clamp(pairs, 1, status.Spec.MostPairs));
    }
}
