using System.Text.RegularExpressions;

namespace Bspsa.Formats.Parameters;

/// <summary>
/// A range as chess-tuning-tools has it: <c>Integer(20, 140)</c>, <c>Real(0.25, 1.5)</c>, a bare <c>(20, 140)</c>, or
/// <c>Categorical(['a', 'b'])</c>.
/// </summary>
internal static partial class SearchSpace
{
    public static bool TryRead(string text, ParameterRow row)
    {
        if (Bounds().Match(text) is { Success: true, Groups: var bounds })
        {
            row[Column.Type] = bounds["type"].Value;
            row[Column.Min] = bounds["min"].Value;
            row[Column.Max] = bounds["max"].Value;
            return true;
        }

        if (Categories().Match(text) is { Success: true, Groups: var categories })
        {
            row[Column.Choices] = Choices(categories["list"].Value);
            return true;
        }

        return false;
    }

    /// <summary>A Python or JSON list as a cell of choices.</summary>
    public static string Choices(string list) =>
        string.Join('|', list.Split(',').Select(item => item.Trim(' ', '\n', '[', ']', '(', ')', '"', '\'')));

    [GeneratedRegex(
        @"^(?<type>Integer|Real)?\s*[(\[]\s*(low\s*=\s*)?(?<min>[-+.\d][^,\s]*)\s*,"
        + @"\s*(high\s*=\s*)?(?<max>[-+.\d][^,\s)\]]*)\s*(,\s*[a-z'""].*)?[)\]]$")]
    private static partial Regex Bounds();

    [GeneratedRegex(@"^(Categorical\s*\(\s*(categories\s*=)?|[(\[](?=\s*['""]))(?<list>[^=]*)[)\]]$")]
    private static partial Regex Categories();
}
