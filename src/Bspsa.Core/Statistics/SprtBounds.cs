namespace Bspsa.Core.Statistics;

/// <summary>A sequential test's two hypotheses, in normalised Elo. Each is wrongly rejected 5% of the time.</summary>
internal readonly record struct SprtBounds(double Elo0, double Elo1)
{
    private const double ErrorRate = 0.05;

    // A game's mean score over its standard deviation is ln 10 times its normalised Elo over this.
    private const double NormalisedEloScale = 800;

    // A walk that has gone nowhere would have no drift to divide by.
    private const double LeastLlr = 1e-3;

    /// <summary>ln((1 − β)/α): the test ends when the log-likelihood ratio reaches plus or minus this.</summary>
    public static double LlrLimit { get; } = Math.Log((1 - ErrorRate) / ErrorRate);

    /// <summary>A higher one makes a wrong pass rarer: its chance is at most e to the minus this.</summary>
    public double PassLimit { get; init; } = LlrLimit;

    /// <summary>The bounds from 0 whose LLR rises by so much in a pair, on average, if the upper one is true.</summary>
    public static SprtBounds WithDrift(double llrPerPair) =>
        new(0, Math.Sqrt(llrPerPair) * NormalisedEloScale / Math.Log(10));

    /// <summary>
    /// How many more pairs the test is expected to need. Its LLR is a random walk, whose drift is judged from the way
    /// that it has come, against a prior as wide as the bounds.
    /// </summary>
    public double PairsLeft(double llr, long pairs)
    {
        double variance = 2 * Math.Pow((Elo1 - Elo0) * Math.Log(10) / NormalisedEloScale, 2);
        var (ahead, behind) = llr >= 0 ? (PassLimit, LlrLimit) : (LlrLimit, PassLimit);
        double at = Math.Clamp(Math.Abs(llr), LeastLlr, ahead);
        double drift = at / (pairs + (1 / variance));
        double pull = 2 * drift / variance;
        double chanceAhead = (1 - Math.Exp(-pull * (at + behind))) / (1 - Math.Exp(-pull * (ahead + behind)));
        double expectedEnd = (chanceAhead * ahead) - ((1 - chanceAhead) * behind);
        return Math.Max(0, (expectedEnd - at) / drift);
    }
}

/// <summary>Where a sequential test stands. Stored tunes depend on these values.</summary>
internal enum SprtDecision
{
    Continue,
    AcceptH0,
    AcceptH1,
}
