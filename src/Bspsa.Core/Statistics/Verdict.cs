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
