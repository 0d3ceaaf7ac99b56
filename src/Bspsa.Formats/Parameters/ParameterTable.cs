using System.Text.RegularExpressions;
using Bspsa.Formats.Text;
using static Bspsa.Formats.Parameters.TableLayouts;

namespace Bspsa.Formats.Parameters;

/// <summary>Finds the rows of a table: ours, which has a header, or fishtest's, OpenBench's or zamar's.</summary>
internal static partial class ParameterTable
{
    private const int MostTitles = 20;
    private const int FewestSpacedHeadings = 4;

    // These bound the work on a very long line.
    private const int MostSpacedWords = 64;
    private const int MostTitleCells = 32;

    private const string CommaAdvice = "write decimals with a point, and put a name that holds a comma in quotes";

    public static (List<ParameterRow> Rows, char Separator) Read(IReadOnlyList<Line> lines, Mistakes mistakes)
    {
        lines = WithTabsForSpaces(lines);
        var (first, separator) = FindStart(lines, cells => IsHeader(cells) || IsRow(cells))
            ?? FindStart(lines, IsValue)
            ?? (lines.Count, ',');
        var hasHeader = first < lines.Count && IsHeader(Cells.Split(lines[first].Text, separator));
        foreach (var line in lines.Take(first).Where(line => MayBeRow(line.Text, hasHeader)))
        {
            mistakes.Add(line.Number, $"{Mistakes.Quote(line.Text.Trim())} is not a parameter row; " + (hasHeader
                ? "move it below the header, or start it with # if it is a title"
                : "write name,start,min,max,c_end,r_end, or start it with # if it is a title"));
        }

        var body = lines.Skip(first)
            .Select(line => new SplitLine(line, Cells.Split(line.Text, separator)))
            .Where(line => line.Filled > 0 && !IsQuotedComment(line));
        var rows = hasHeader ? UnderHeader(body, separator, mistakes) : WithoutHeader(body, separator, mistakes);
        return (rows, separator);
    }

    /// <summary>A table copied from a web page may arrive with spaces between its cells.</summary>
    private static IReadOnlyList<Line> WithTabsForSpaces(IReadOnlyList<Line> lines)
    {
        static string[] Words(Line line) =>
            line.Text.Split(' ', MostSpacedWords, StringSplitOptions.RemoveEmptyEntries);
        static bool IsSpacedHeader(Line line) => Words(line) is { Length: >= FewestSpacedHeadings } words
            && words.All(word => Columns.Find(word) is not null);

        if (lines.Take(MostTitles).Where(IsSpacedHeader).Select(Words).FirstOrDefault() is not { Length: var width })
        {
            return lines;
        }

        // Any words too many belong to the name.
        var numbers = width - 1;
        return [.. lines.Select(line => Words(line) is var words && words.Length >= width
            ? line with { Text = $"{string.Join(' ', words[..^numbers])}\t{string.Join('\t', words[^numbers..])}" }
            : line)];
    }

    /// <summary>The index of the header or the first row, and the separator that makes it one.</summary>
    private static (int Index, char Separator)? FindStart(IReadOnlyList<Line> lines, Func<List<string>, bool> isStart)
    {
        var candidates = lines is [var top, ..] && DeclaredSeparator().Match(top.Text) is { Success: true } declared
            ? [declared.Groups[1].Value[0]]
            : Separators;
        for (var index = 0; index < lines.Count; index++)
        {
            foreach (var separator in candidates.Where(lines[index].Text.Contains))
            {
                if (isStart(Cells.Split(lines[index].Text, separator)))
                {
                    return (index, separator);
                }
            }
        }

        return null;
    }

    /// <summary>Whether a line above the table could be a mistyped row, and so must not pass for a title.</summary>
    private static bool MayBeRow(string text, bool aboveHeader)
    {
        if (UciLine().IsMatch(text))
        {
            return false;
        }

        const StringSplitOptions tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var cells = text.Replace("\"", "").Split(Separators, MostTitleCells, tidy);
        var words = text.Replace("\"", "").Split([' ', .. Separators], MostTitleCells, tidy);
        return words.Count(Numbers.IsNumber) >= 3
            || (!aboveHeader && (HasOddQuote(text) || cells.Length >= 5 || cells.Skip(1).Any(Numbers.IsNumber)));
    }

    private static bool HasOddQuote(string text) => text.AsSpan().Count('"') % 2 == 1;

    // A spreadsheet quotes a comment that holds the separator.
    private static bool IsQuotedComment(SplitLine line) => line.Filled == 1 && Cells.IsComment(line.Cells[0]);

    private static List<ParameterRow> UnderHeader(IEnumerable<SplitLine> lines, char separator, Mistakes mistakes)
    {
        var header = lines.First();
        if (OfHeader(header.Cells, problem => mistakes.Add(header.Number, problem)) is not { } layout)
        {
            return [];
        }

        List<ParameterRow> rows = [];
        foreach (var line in lines.Where(l => !l.Cells.SequenceEqual(header.Cells, StringComparer.OrdinalIgnoreCase)))
        {
            if (line.Cells.Where((cell, i) => cell != "" && (i >= header.Filled || header.Cells[i] == "")).Any())
            {
                mistakes.Add(line.Number, "this row has more cells than the header names; "
                    + (separator == ',' ? CommaAdvice : "remove the extra ones, or name their column"));
            }
            else if (SplitFault(line, separator) is { } fault)
            {
                mistakes.Add(line.Number, fault);
            }
            else
            {
                rows.Add(ParameterRow.From(line.Number, layout, line.Cells));
            }
        }

        if (IsDigest(header.Cells))
        {
            foreach (var row in rows.Where(row => row[Column.Min].AsSpan().ContainsAny('.', ',')))
            {
                row[Column.Type] = "float";
            }
        }

        return rows;
    }

    private static List<ParameterRow> WithoutHeader(IEnumerable<SplitLine> lines, char separator, Mistakes mistakes)
    {
        var body = lines.Where(line => IsRow(line.Cells) || !UciLine().IsMatch(line.Line.Text));
        // Most rows decide, so that a row with a cell too many is not read in another tool's layout.
        var votes = body.Where(line => IsRow(line.Cells)).CountBy(line => OfPeer(line.Cells));
        var layout = votes.OrderBy(vote => (-vote.Value, vote.Key.Length)).FirstOrDefault().Key ?? Values;
        List<ParameterRow> rows = [];
        foreach (var line in body)
        {
            if (SplitFault(line, separator) is { } fault)
            {
                mistakes.Add(line.Number, fault);
            }
            else if (line.Cells.Count < layout.Length || line.Filled > layout.Length)
            {
                var expected = string.Join(',', layout.Select(c => c == Column.Ignored ? "simul_elo" : c.Heading()));
                mistakes.Add(line.Number, $"this row has {line.Filled} cells, but {expected} makes {layout.Length}; "
                    + (line.Filled > layout.Length && separator == ','
                        ? CommaAdvice
                        : "correct the row, or name the columns in a header such as name,start,min,max"));
            }
            else
            {
                rows.Add(ParameterRow.From(line.Number, layout, line.Cells));
            }
        }

        return rows;
    }

    /// <summary>What kept a line from splitting into cells, or null.</summary>
    private static string? SplitFault(SplitLine line, char separator)
    {
        if (HasOddQuote(line.Line.Text) && line.Cells.Exists(cell => cell is ['"', ..] or [.., '"']))
        {
            return "a quote is never closed; close it on this line, or remove it";
        }

        var mark = separator == '\t' ? "tabs" : $"'{separator}'";
        return line.Cells is [var only]
            ? $"{Mistakes.Quote(only)} is not a parameter row; separate its cells with {mark} like the others, "
                + "or start it with # if it is a comment"
            : null;
    }

    [GeneratedRegex("""^\s*"?sep=([^\w"])[",;\s]*$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DeclaredSeparator();

    [GeneratedRegex(@"^(id name |id author |option name |info string |uciok\s*$|readyok\s*$)")]
    private static partial Regex UciLine();

    private sealed record SplitLine(Line Line, List<string> Cells)
    {
        public int Number => Line.Number;

        public int Filled { get; } = TableLayouts.Filled(Cells);
    }
}
