namespace Bspsa.Core.Experiments;

/// <summary>All that an optimiser is told. With no <c>Tau</c>, it estimates the noise of a result.</summary>
internal sealed record OptimiserSettings(
    IReadOnlyList<Parameter> Parameters,
    Method Method,
    long Pairs,
    ulong Seed,
    double? Tau = null)
{
    /// <summary>What an earlier tune learned, for the adaptive method.</summary>
    public Inheritance? Inheritance { get; init; }

    /// <summary>How many consecutive tickets play one duel. Above 1, the duels are said to be held.</summary>
    public int PairsPerDuel { get; init; } = 1;
}
