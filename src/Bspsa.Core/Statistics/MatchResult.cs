using MathNet.Numerics.Distributions;

namespace Bspsa.Core.Statistics;

/// <summary>A comparison so far, from the plus side. Every figure is finite.</summary>
/// <param name="Pentanomial">The results, each in its nearest bin.</param>
/// <param name="Elo">The estimated difference.</param>
/// <param name="Elo95">Half the width of its 95% interval.</param>
/// <param name="Los">The likelihood that the plus side is the stronger.</param>
/// <param name="Llr">The sequential test's log-likelihood ratio, late results included.</param>
/// <param name="Decision">What the test said when the ratio first reached a limit.</param>
internal sealed record MatchResult(
    Pentanomial Pentanomial,
    double Elo,
    double Elo95,
    double Los,
    double? Llr,
    SprtDecision? Decision)
{
    /// <summary>Fewer pairs say too little of their own spread for any verdict, or a likelihood.</summary>
    public const int LeastPairs = 10;

    /// <summary>Below this, a difference large enough to show is rarer than luck, so it must be overwhelming.</summary>
    public const int AmplePairs = 60;

    /// <summary>Whether its Elo and interval are measured. If not, they are caps that only keep them finite.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>Where the interval has no upper end, as after a sweep: its lower end.</summary>
    public double? EloAtLeast { get; init; }

    /// <summary>Where it has no lower end: its upper end.</summary>
    public double? EloAtMost { get; init; }

    /// <summary>If it has ended.</summary>
    public Verdict Verdict => Decision switch
    {
        SprtDecision.AcceptH1 => Verdict.Passed,
        SprtDecision.AcceptH0 => Verdict.Failed,
        SprtDecision.Continue => Verdict.Inconclusive,
        _ when Pentanomial.Pairs < AmplePairs && !IsOverwhelming => Verdict.Inconclusive,
        _ when Elo > Elo95 => Verdict.Stronger,
        _ when Elo < -Elo95 => Verdict.Weaker,
        _ => Verdict.Inconclusive,
    };

    /// <summary>By Student's t, at one in a thousand each way.</summary>
    private bool IsOverwhelming => Pentanomial.Pairs is >= LeastPairs and var pairs
        && Math.Abs(Normal.InvCDF(0, 1, Los)) * Math.Sqrt((pairs - 1.0) / pairs)
            > StudentT.InvCDF(0, 1, pairs - 1, 0.999);
}
