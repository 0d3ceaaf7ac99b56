using Bspsa.Formats.Parameters;

namespace Bspsa.Builds.Numbers;

/// <summary>Every number of the chosen lines, in the order of the source: worth tuning, or left.</summary>
internal sealed record NumberSurvey(IReadOnlyList<FoundNumber> Found, IReadOnlyList<LeftNumber> Left);

/// <summary>A parameter. It has several sites where twins must stay equal.</summary>
internal sealed record FoundNumber(
    string Name, IReadOnlyList<NumberSite> Sites, double Value, bool IsReal, double Min, double Max, string LineText)
{
    /// <summary>How much a tune is likely to gain from it, for ranking only: higher is more.</summary>
    public double Promise { get; init; }

    /// <summary>It stands outside the search, and was not fitted to positions.</summary>
    public bool MayBeHandSetWeight { get; init; }
}

/// <summary><c>Text</c> is the literal as the source spells it, and <c>Why</c> is a phrase such as "a mask".</summary>
internal sealed record LeftNumber(NumberSite Site, string Text, string Why);
