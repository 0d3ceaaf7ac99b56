namespace Bspsa.Builds.Numbers;

/// <summary>
/// A value for each number. <c>Tree</c> holds the files of <c>Commit</c>, at which the sites were taken.
/// </summary>
internal sealed record SitedValues(
    SourceTree Tree, string Commit, IReadOnlyList<SitedNumber> Numbers, IReadOnlyList<double> Values);
