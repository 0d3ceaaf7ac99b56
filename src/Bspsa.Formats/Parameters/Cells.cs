using System.Text;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>The cells of one line of a table that a spreadsheet saved or a person typed.</summary>
internal static class Cells
{
    /// <summary>No table of ours is this wide, so the rest of such a line stays in one last cell.</summary>
    private const int Widest = 1024;

    /// <summary>The starts of a formula or a comment, and the apostrophe that disarms them.</summary>
    private const string Armed = "=+-@#/'";

    /// <summary>Splits a line, trims and unquotes its cells, and drops a comment at its end.</summary>
    public static List<string> Split(string line, char separator)
    {
        List<string> cells = [];
        var at = 0;
        while (cells.Count < Widest)
        {
            var end = IndexOrEnd(line, separator, at);
            var cell = line[at..end].Trim();
            if (cell is ['"' or '“', ..] && Unquote(line, line.IndexOf(cell[0], at), separator) is var (text, next))
            {
                cell = text.Trim();
                end = next;
            }
            else if (cells.Count > 0 && CommentStart(cell) is var comment and >= 0)
            {
                cell = cell[..comment].TrimEnd();
                end = line.Length;
            }

            cells.Add(WithoutApostrophes(cell));
            if (end == line.Length)
            {
                return cells;
            }

            at = end + 1;
        }

        cells.Add(line[at..].Trim().Trim(separator));
        return cells;
    }

    public static bool IsComment(ReadOnlySpan<char> text) => text is ['#', ..] or ['/', '/', ..];

    /// <summary>The cell that a spreadsheet, and <see cref="Split"/>, take for this very text.</summary>
    public static string Write(string text)
    {
        var cell = text.Length > 0 && Armed.Contains(text[0]) ? $"'{text}" : text;
        return cell.Any(",;\"“#/".Contains) ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
    }

    private static string WithoutApostrophes(string cell) => cell switch
    {
        ['\'', var first, ..] when Armed.Contains(first) => cell[1..],
        ['\'', .. var inner, '\''] => inner.Trim(),
        _ => cell,
    };

    /// <summary>A quoted cell's text and end; null unless the quote closes where the cell ends.</summary>
    private static (string Text, int End)? Unquote(string line, int open, char separator)
    {
        var close = line[open] == '“' ? '”' : '"';
        var text = new StringBuilder();
        var at = open + 1;
        while (line.IndexOf(close, at) is var quote and >= 0)
        {
            text.Append(line, at, quote - at);
            if (quote + 1 == line.Length || line[quote + 1] != close)
            {
                var end = IndexOrEnd(line, separator, quote + 1);
                var rest = line.AsSpan((quote + 1)..end).Trim();
                if (IsComment(rest))
                {
                    return (text.ToString(), line.Length);
                }

                return rest.IsEmpty ? (text.ToString(), end) : null;
            }

            // A doubled quote stands for one.
            text.Append(close);
            at = quote + 2;
        }

        return null;
    }

    /// <summary>A comment follows a number or stands apart, so <c>Weight #1</c> and <c>#REF!</c> are none.</summary>
    private static int CommentStart(string cell)
    {
        var at = cell.AsSpan().IndexOfAny('#', '/');
        if (at < 0 || !IsComment(cell.AsSpan(at)))
        {
            return -1;
        }

        var after = cell.AsSpan(at).TrimStart("#/");
        var apart = (at == 0 || char.IsWhiteSpace(cell[at - 1])) && after is [' ' or '\t', ..];
        return apart || Numbers.IsNumber(cell[..at]) ? at : -1;
    }

    private static int IndexOrEnd(string line, char separator, int from) =>
        line.IndexOf(separator, from) is var at and >= 0 ? at : line.Length;
}
