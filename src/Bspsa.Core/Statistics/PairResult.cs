namespace Bspsa.Core.Statistics;

/// <summary>A pair's result w: the plus side's wins less its losses, or a judge's number in the same range.</summary>
internal static class PairResult
{
    /// <summary>Two wins.</summary>
    public const double Sweep = 2;

    public static bool IsPossible(double w) => Math.Abs(w) <= Sweep;
}
