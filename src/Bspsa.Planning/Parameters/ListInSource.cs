using System.Text.RegularExpressions;
using Bspsa.Builds.Numbers;

namespace Bspsa.Planning.Parameters;

/// <summary>
/// A tune that names no parameters takes the list that its engine prints. Only a build can show that there is one, but
/// the source can often show that there is none.
/// </summary>
internal static partial class ListInSource
{
    /// <summary>False only if no file has a word that the code for such a list would.</summary>
    public static bool MayExist(SourceTree tree)
    {
        var readable = tree.Paths.Where(path => tree.WhyUnreadable(path) is null).ToList();
        return readable is [] || readable.Exists(path => ListWord().IsMatch(tree.Read(path).Text));
    }

    /// <summary>The number is the learning rate that ends nearly every row.</summary>
    [GeneratedRegex(@"tun(e|ing|able)|spsa|[cr]_?end\b|0\.002|, *(int|float)\b *,", RegexOptions.IgnoreCase)]
    private static partial Regex ListWord();
}
