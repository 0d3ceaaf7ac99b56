namespace Bspsa.Core.Experiments;

/// <summary>
/// Which adaptive method a tune was begun with. A stored tune is replayed, so it keeps its own. The first is the
/// second with its later parts switched off.
/// </summary>
internal enum Edition
{
    First = 0,

    /// <summary>Adds couplings, wider families of priors, steadied intervals, and staying at the start.</summary>
    Second = 2,
}
