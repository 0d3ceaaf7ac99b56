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
    /// <summary>Whether its Elo and interval are measured. If not, they are caps that only keep them finite.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>Where the interval has no upper end, as after a sweep: its lower end.</summary>
    public double? EloAtLeast { get; init; }

    /// <summary>Where it has no lower end: its upper end.</summary>
    public double? EloAtMost { get; init; }
}
