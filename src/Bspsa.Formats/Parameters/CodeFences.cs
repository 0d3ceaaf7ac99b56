using System.Text.RegularExpressions;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>Takes a list out of the Markdown that it was pasted with, from a chat or a pull request.</summary>
internal static partial class CodeFences
{
    /// <summary>The fenced lines, and any other that could be a row, which must not pass for prose.</summary>
    public static List<Line> Unwrap(List<Line> lines)
    {
        List<(Line Line, bool IsFenced)> found = [];
        var isFenced = false;
        foreach (var line in lines)
        {
            var text = line.Text;
            if (Opening().Match(text) is { Success: true } opening)
            {
                text = text[opening.Length..];
                isFenced = !isFenced;
            }

            // In a chat, a fence may share its line with the first row or the last.
            var closes = isFenced && text.AsSpan().TrimEnd().EndsWith("```");
            text = closes ? text.TrimEnd().TrimEnd('`') : text;
            if (!string.IsNullOrWhiteSpace(text))
            {
                found.Add((line with { Text = text }, isFenced));
            }

            if (closes)
            {
                isFenced = false;
            }
        }

        var hasFence = found.Exists(entry => entry.IsFenced);
        return [.. found.Where(entry => !hasFence || entry.IsFenced || MayBeRow(entry.Line)).Select(e => e.Line)];
    }

    private static bool MayBeRow(Line line) =>
        ResultLines.TryRead(line) is not null || TableLayouts.IsOfATable(line.Text);

    [GeneratedRegex(@"^\s*(`{3,}|~{3,})(\s*[\w+-]*[\s,;]*$)?")]
    private static partial Regex Opening();
}
