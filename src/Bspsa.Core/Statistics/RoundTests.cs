namespace Bspsa.Core.Statistics;

/// <summary>
/// The sequential tests of an improvement's rounds. Each round may put noise to the test again, so together they get
/// only one test's chance of a wrong pass.
/// </summary>
internal static class RoundTests
{
    /// <summary>Of a round's time. The test at the longer clock has the rest.</summary>
    public const double TuningShare = 0.6;
    public const double TestingShare = 0.3;

    /// <summary>The test's share of the time that the tune has left over.</summary>
    public const double TestingShareOfRest = TestingShare / (1 - TuningShare);

    private const double FirstRisk = 0.03;

    /// <summary>Round k has this over k (k − 1), and those fractions add up to 1.</summary>
    private const double LaterRisk = 0.02;

    /// <summary>
    /// A gain at the upper bound is expected to take the LLR so many times as far as the limit. It then passes about
    /// four times in five, and a smaller one has nearly the best chance that the pairs allow.
    /// </summary>
    private const double Reach = 1.5;

    // In normalised Elo.
    private const double LeastUpperBound = 2;
    private const double GreatestUpperBound = 100;

    /// <summary>The standard deviation of a pair's result, in short games between ordinary engines.</summary>
    private const double UsualTau = 1.1;

    /// <summary>For a round, counted from 1, that has time for so many pairs.</summary>
    public static SprtBounds Bounds(int round, double pairs)
    {
        var upper = Math.Clamp(Math.Round(SmallestProvable(round, pairs)), LeastUpperBound, GreatestUpperBound);
        return new SprtBounds(0, upper) { PassLimit = PassLimit(round) };
    }

    /// <summary>The smallest gain, in ordinary Elo, that is likely to pass.</summary>
    public static double ProvableElo(int round, double pairs, double? tau = null) =>
        Math.Max(LeastUpperBound, SmallestProvable(round, pairs)) * (tau ?? UsualTau) / Math.Sqrt(2);

    private static double PassLimit(int round) =>
        -Math.Log(round == 1 ? FirstRisk : LaterRisk / round / (round - 1));

    private static double SmallestProvable(int round, double pairs) =>
        SprtBounds.WithDrift(Reach * PassLimit(round) / Math.Max(1, pairs)).Elo1;
}
