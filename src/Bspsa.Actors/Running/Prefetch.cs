namespace Bspsa.Actors.Running;

/// <summary>How many tickets should wait in a pool, so that no runner waits for the coordinator.</summary>
internal sealed class Prefetch
{
    /// <summary>A ticket that waits grows stale, so a smaller share of idle time is let be.</summary>
    private const double LeastWaste = 0.01;

    private const int MostForOneSlot = 4;

    /// <summary>
    /// A commit costs about 2 ms, so pairs quicker than this keep a full reserve, and share their commits.
    /// </summary>
    private const double QuickPairSeconds = 0.1;

    /// <summary>Room for twice the usual wait, since waits vary.</summary>
    private const int SafetyFactor = 2;

    /// <summary>Of the latest time, in a running average.</summary>
    private const double LatestWeight = 0.2;

    private double? _pairSeconds;
    private double? _lagSeconds;

    public void Played(TimeSpan time) => _pairSeconds = Average(_pairSeconds, time);

    /// <summary>From sending a result to its acknowledgement, which the next ticket follows.</summary>
    public void Acknowledged(TimeSpan lag) => _lagSeconds = Average(_lagSeconds, lag);

    public int Spare(int slots)
    {
        if (_lagSeconds / _pairSeconds is not { } waste)
        {
            return 0;
        }

        if (_pairSeconds < QuickPairSeconds)
        {
            return slots * MostForOneSlot;
        }

        return waste > LeastWaste ? (int)Math.Ceiling(slots * Math.Min(SafetyFactor * waste, MostForOneSlot)) : 0;
    }

    private static double Average(double? earlier, TimeSpan latest) =>
        double.Lerp(earlier ?? latest.TotalSeconds, latest.TotalSeconds, LatestWeight);
}
