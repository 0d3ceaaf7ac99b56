namespace Bspsa.Core.Statistics;

/// <summary>A sequential test passes or fails; a fixed budget shows one side to be stronger or weaker.</summary>
internal enum Verdict
{
    Pending,
    Passed,
    Failed,
    Stronger,
    Weaker,
    Inconclusive,
}

internal static class Verdicts
{
    /// <summary>Whether the new side has won its case, by either kind of test.</summary>
    public static bool IsPass(this Verdict verdict) => verdict is Verdict.Passed or Verdict.Stronger;
}
