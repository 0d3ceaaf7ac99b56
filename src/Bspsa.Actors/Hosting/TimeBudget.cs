using Bspsa.Actors.Tuning;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>Keeps a tune's pairs at what its hours will hold. Time counts while the tune wants games.</summary>
internal sealed class TimeBudget(TuneStatus opened, TimeProvider clock)
{
    private const int LeastLooks = 50;
    private const double LongestGapSeconds = 60;
    private const double ShortestGapSeconds = 1;

    /// <summary>The pairs that were begun together end together, so the first few say little of the pace.</summary>
    private const int PairsThatShowThePace = 50;

    /// <summary>An estimate that falls short would end the tune early; one that is over is cut at the end.</summary>
    private const double Margin = 1.05;

    private readonly double _wholeSeconds = TimeSpan.SecondsPerHour * opened.Spec.Hours;

    /// <summary>Since it was opened.</summary>
    private double _playedSeconds;

    private double _lastLookSeconds;

    /// <summary>When the seconds were last counted. Null while its time does not count.</summary>
    private long? _countedAt;

    private bool _isOver;

    /// <summary>Null while its time does not count.</summary>
    public TimeSpan? UntilNextLook => _countedAt is null
        ? null
        : TimeSpan.FromSeconds(Math.Min(SecondsLeft, _lastLookSeconds + GapSeconds - _playedSeconds));

    private double SecondsLeft => _wholeSeconds - opened.SecondsSpent - _playedSeconds;

    private double GapSeconds => Math.Min(_wholeSeconds / LeastLooks, LongestGapSeconds);

    public bool IsFor(TuneSpec spec) => spec.Hours == opened.Spec.Hours && spec.MostPairs == opened.Spec.MostPairs;

    /// <summary>What to journal, if anything is due.</summary>
    public SpendTime? Look(TuneStatus status)
    {
        if (_countedAt is { } earlier)
        {
            _playedSeconds += clock.GetElapsedTime(earlier).TotalSeconds;
            _countedAt = null;
        }

        if (!status.IsPlaying || _isOver)
        {
            return null;
        }

        if (SecondsLeft <= 0)
        {
            _isOver = true;
            return Spend(status.PairsDone, status.Spec);
        }

        _countedAt = clock.GetTimestamp();
        var played = status.PairsDone - opened.PairsDone;
        var pace = _playedSeconds > 0 ? played / _playedSeconds : 0;
        var expected = status.PairsDone + (pace * SecondsLeft);
        var isOutrun = expected > status.Spec.Pairs && status.Spec.Pairs < status.Spec.MostPairs;
        var gap = isOutrun ? Math.Min(ShortestGapSeconds, GapSeconds) : GapSeconds;
        if (_playedSeconds - _lastLookSeconds < gap)
        {
            return null;
        }

        return Spend(played < PairsThatShowThePace ? status.Spec.Pairs : (Margin * expected) + 1, status.Spec);
    }

    private SpendTime Spend(double pairs, TuneSpec spec)
    {
        _lastLookSeconds = _playedSeconds;
        return new SpendTime(_wholeSeconds - SecondsLeft, (long)Math.Clamp(pairs, 1, spec.MostPairs));
    }
}
