using Bspsa.Core.Statistics;
using Bspsa.Matches.Games;
using Bspsa.Planning.SourceNumbers;

namespace Bspsa.Planning.Improving;

/// <summary>What an improvement's time can pay for.</summary>
/// <param name="Seconds">Those that are left, by the clock on the wall.</param>
/// <param name="Slots">The pairs that are played at once.</param>
internal sealed record ImproveBudget(double Seconds, int Slots)
{
    /// <summary>How many times as long the games are, in the test that follows a pass.</summary>
    public const int LongerBy = 4;

    /// <summary>Of the hours. The rest is for starting engines, and for the pairs in play when a step ends.</summary>
    private const double UsableShare = 0.97;

    /// <summary>Of the hours. If the builds have taken nearly all of them, we overrun, and do not give up.</summary>
    private const double LeastShareLeft = 0.02;

    /// <summary>Of the time, at most, for finding which numbers to tune where it cannot serve them all.</summary>
    private const double WeighingShare = 0.05;

    /// <summary>Fewer can prove only a gain of more than 30 Elo.</summary>
    private const int FewestTestPairs = 500;

    /// <summary>Games that are much shorter than the test's teach the wrong lesson.</summary>
    private const double TuningShareOfClock = 0.4;

    /// <summary>Of the time that a pair usually takes at a clock. Engines that use their clock take over half.</summary>
    private const double LeastShareOfUsualPair = 1.0 / 3;

    /// <summary>Below this, an engine's own overheads decide the games.</summary>
    private static readonly TimeSpan ShortestTuningTime = TimeSpan.FromSeconds(0.4);

    /// <summary>
    /// Every pair serves every parameter, so more of them gain more. With so many pairs for each, and with enough
    /// duels, a tune still keeps most of what they have to give.
    /// </summary>
    private const int PairsPerParameter = 50;

    /// <summary>With so many times the pairs that it needs, a tune gains little from more.</summary>
    private const int Plenty = 8;

    /// <summary>A round of held duels has up to so many more duels than there are parameters.</summary>
    private const int SpareDuels = 4;

    private const int FewestParameters = 3;

    /// <summary>The usual one first. Each has an increment of a hundredth.</summary>
    private static readonly double[] TestClockSeconds = [8, 4, 2, 1];

    public double TuningSeconds => RoundTests.TuningShare * Seconds;

    public double TestingSeconds => RoundTests.TestingShare * Seconds;

    public double WeighingSeconds => WeighingShare * Seconds;

    private double TuningCoreSeconds => TuningSeconds * Slots;

    public static double SecondsLeft(double hours, double secondsSpent)
    {
        var whole = hours * TimeSpan.SecondsPerHour;
        return Math.Max((UsableShare * whole) - secondsSpent, LeastShareLeft * whole);
    }

    /// <summary>An engine that keeps a margin for lag can think far less than a shorter clock would suggest.</summary>
    public static bool LeavesClockUnused(SearchLimit limit, double pairSeconds) =>
        pairSeconds < LeastShareOfUsualPair * DuelCosts.OnClock(limit);

    /// <summary>The longest of the usual clocks at which the test has enough pairs, or else the shortest.</summary>
    public SearchLimit ChooseTestLimit()
    {
        var limits = Array.ConvertAll(TestClockSeconds, seconds =>
            new SearchLimit(new TimeControl(TimeSpan.FromSeconds(seconds), TimeSpan.FromSeconds(seconds) / 100)));
        return Array.Find(limits, limit => TestPairs(DuelCosts.OnClock(limit)!.Value) >= FewestTestPairs) ?? limits[^1];
    }

    public double TestPairs(double pairSeconds) => TestingSeconds * Slots / pairSeconds;

    /// <summary>The test's own, unless it is a clock that would leave the tune short of pairs.</summary>
    public SearchLimit ChooseTuningLimit(SearchLimit test, DuelCosts costs, int parameters)
    {
        if (test.Clock is not { } clock || HasPlentyOfPairs(costs, parameters))
        {
            return test;
        }

        var share = Math.Clamp(ShortestTuningTime / clock.Time, TuningShareOfClock, 1);
        return new SearchLimit(TimeControl.Parse($"{clock.Scaled(share)}"));
    }

    /// <summary>How many parameters the tune can serve. Options cost no builds.</summary>
    public int Served(DuelCosts costs) =>
        (int)Math.Clamp(Math.Min(ServedByTime(costs), ServedByBuilds(costs)), FewestParameters, int.MaxValue);

    private static double BuildSecondsPerParameter(DuelCosts costs) => HoldChoice.EnoughRounds * costs.DuelBuildSeconds;

    private bool HasPlentyOfPairs(DuelCosts costs, int parameters) =>
        ServedByPairs(costs) >= Plenty * Math.Min(Math.Max(ServedByBuilds(costs), FewestParameters), parameters);

    private double ServedByPairs(DuelCosts costs) => TuningCoreSeconds / costs.PairSeconds / PairsPerParameter;

    /// <summary>Pairs and builds share the same cores.</summary>
    private double ServedByTime(DuelCosts costs)
    {
        var building = BuildSecondsPerParameter(costs);
        var playing = PairsPerParameter * costs.PairSeconds;
        return (TuningCoreSeconds - (SpareDuels * building)) / (building + playing);
    }

    private double ServedByBuilds(DuelCosts costs)
    {
        if (costs.BuildSeconds == 0)
        {
            return double.MaxValue;
        }

        var buildingSeconds = TuningCoreSeconds * HoldChoice.MostShareOfBuilds(Slots);
        return (buildingSeconds / BuildSecondsPerParameter(costs)) - SpareDuels;
    }
}
