using Bspsa.Builds.Numbers;
using Bspsa.Formats.Parameters;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>Stored sites, as the writer of sources knows them.</summary>
internal static class Sites
{
    public static List<NumberSite> ToSites(this ParameterSpec number) => [.. number.Sites.Select(NumberSite.Parse)];

    /// <exception cref="Core.InputException">A site does not hold its number's start.</exception>
    public static SiteWriter RequireIn(this IEnumerable<ParameterSpec> numbers, SourceTree tree) =>
        new(tree, [.. numbers.Select(ToSitedNumber)]);

    public static SitedNumber ToSitedNumber(this ParameterSpec number) =>
        new(number.Name, number.ToSites(), number.Start, number.IsFloat);
}
