namespace Bspsa.Core.Statistics;

/// <summary>A sequential test's two hypotheses, in normalised Elo. Each is wrongly rejected 5% of the time.</summary>
internal readonly record struct SprtBounds(double Elo0, double Elo1)
{
    /// <summary>ln((1 − β)/α): the test ends when the log-likelihood ratio reaches plus or minus this.</summary>
    public static double LlrLimit { get; } = Math.Log(0.95 / 0.05);
}

/// <summary>Where a sequential test stands. Stored tunes depend on these values.</summary>
internal enum SprtDecision
{
    Continue,
    AcceptH0,
    AcceptH1,
}
