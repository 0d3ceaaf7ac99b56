namespace Bspsa.Core.Experiments;

/// <summary>
/// Why a pair was played. It is given with the pair's values, and must come back with its result. Stored tunes depend
/// on these values, and have 0 for a pair from before kinds were recorded.
/// </summary>
internal enum PairKind
{
    /// <summary>Two sets of values near the best ones. Every method but the adaptive one plays only these.</summary>
    Duel = 1,

    /// <summary>The best values against the start, to measure the gain.</summary>
    Showdown = 2,
}
