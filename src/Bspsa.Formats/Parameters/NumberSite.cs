using System.Globalization;
using System.Text.RegularExpressions;
using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>
/// Where a number stands in a commit. The path is from the repository's top. Lines and characters count from 1.
/// </summary>
internal readonly partial record struct NumberSite(string Path, int Line, int Column)
{
    /// <summary>The last two colons count, so a path may hold others.</summary>
    public static bool TryParse(string text, out NumberSite site)
    {
        site = default;
        var match = Whole().Match(text.Trim());
        if (!match.Success)
        {
            return false;
        }

        var line = int.Parse(match.Groups["line"].ValueSpan, CultureInfo.InvariantCulture);
        var column = int.Parse(match.Groups["column"].ValueSpan, CultureInfo.InvariantCulture);
        site = new NumberSite(match.Groups["path"].Value.Replace('\\', '/'), line, column);
        return true;
    }

    /// <summary>
    /// Sites with spaces between them. A space parts two only after a column, so a path may hold one.
    /// </summary>
    public static bool TryParseAll(string text, out List<NumberSite> sites)
    {
        sites = [];
        foreach (var part in Gap().Split(text).Where(part => part != ""))
        {
            if (!TryParse(part, out var site))
            {
                return false;
            }

            sites.Add(site);
        }

        return true;
    }

    /// <exception cref="InputException">It is no site.</exception>
    public static NumberSite Parse(string text) => TryParse(text, out var site)
        ? site
        : throw new InputException($"{Mistakes.Quote(text)} is no site, such as src/search.c:120:17");

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Path}:{Line}:{Column}");

    [GeneratedRegex(@"^(\.[/\\])?(?<path>\P{Cc}+):(?<line>[1-9][0-9]{0,8}):(?<column>[1-9][0-9]{0,8})\z")]
    private static partial Regex Whole();

    /// <summary>People also put a comma or a semicolon between two.</summary>
    [GeneratedRegex(@"(?<=:[0-9]{1,9}:[0-9]{1,9})[\s,;]+")]
    private static partial Regex Gap();
}
