using System.Text.RegularExpressions;
using static Bspsa.Formats.Column;

namespace Bspsa.Formats;

/// <summary>Finds the rows of a table: ours, which has a header, or fishtest's, OpenBench's or zamar's.</summary>
internal static partial class ParameterTable
{
    public static readonly IReadOnlyList<Column> Fishtest = [Name, Start, Min, Max, CEnd, REnd];

    private const string CommaAdvice = "write decimals with a point, and put a name that holds a comma in quotes";

    private static readonly Column[] Zamar = [.. Fishtest, Ignored];
    private static readonly Column[] OpenBench = [Name, Column.Type, Start, Min, Max, CEnd, REnd];

    // A comma comes last, as it may be the decimal mark of a table that uses another.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static (List<ParameterRow> Rows, char Separator) Read(IReadOnlyList<Line> lines, Mistakes mistakes)
    {
        var (first, separator) = FindStart(lines);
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

    /// <summary>The index of the header or the first row, and the separator that makes it one.</summary>
    private static (int Index, char Separator) FindStart(IReadOnlyList<Line> lines)
    {
        var candidates = lines is [var top, ..] && DeclaredSeparator().Match(top.Text) is { Success: true } declared
            ? [declared.Groups[1].Value[0]]
            : Separators;
        for (var index = 0; index < lines.Count; index++)
        {
            foreach (var separator in candidates.Where(lines[index].Text.Contains))
            {
                var cells = Cells.Split(lines[index].Text, separator);
                if (IsHeader(cells) || IsRow(cells))
                {
                    return (index, separator);
                }
            }
        }

        return (lines.Count, ',');
    }

    private static bool IsHeader(List<string> cells) =>
        cells.Count(cell => Columns.Find(cell) is not (null or Ignored)) >= 2 && !cells.Exists(Numbers.IsNumber);

    private static bool IsRow(List<string> cells) => cells.Skip(1).Count(Numbers.IsNumber) >= 3;

    /// <summary>Whether a line above the table could be a mistyped row, and so must not pass for a title.</summary>
    private static bool MayBeRow(string text, bool aboveHeader)
    {
        if (UciLine().IsMatch(text))
        {
            return false;
        }

        const StringSplitOptions tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var cells = text.Replace("\"", "").Split(Separators, 32, tidy);
        var words = text.Replace("\"", "").Split([' ', .. Separators], 32, tidy);
        return words.Count(Numbers.IsNumber) >= 3
            || (!aboveHeader && (HasOddQuote(text) || cells.Length >= 5 || cells.Skip(1).Any(Numbers.IsNumber)));
    }

    private static bool HasOddQuote(string text) => text.AsSpan().Count('"') % 2 == 1;

    // A spreadsheet quotes a comment that holds the separator.
    private static bool IsQuotedComment(SplitLine line) => line.Filled == 1 && Cells.IsComment(line.Cells[0]);

    private static List<ParameterRow> UnderHeader(IEnumerable<SplitLine> lines, char separator, Mistakes mistakes)
    {
        var header = lines.First();
        var layout = Layout(header, mistakes);
        if (Columns.Required.Except(layout).Any())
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

        return rows;
    }

    private static List<Column> Layout(SplitLine header, Mistakes mistakes)
    {
        List<Column> layout = [];
        List<Column?> suggested = [];
        foreach (var heading in header.Cells)
        {
            var column = Columns.Find(heading);
            if (column is null && heading != "")
            {
                mistakes.Add(header.Number, $"unknown column {Mistakes.Quote(heading)}; {Columns.Advice(heading)}");
                suggested.Add(Columns.Nearest(heading) is { } nearest ? Columns.Find(nearest) : null);
            }
            else if (column is { } known and not Ignored && layout.Contains(known))
            {
                mistakes.Add(header.Number, $"{Mistakes.Quote(heading)} repeats {known.Heading()}; keep one column");
            }

            layout.Add(column ?? Ignored);
        }

        foreach (var missing in Columns.Required.Where(c => !layout.Contains(c) && !suggested.Contains(c)))
        {
            mistakes.Add(header.Number, $"the header has no {missing.Heading()} column; add one");
        }

        return layout;
    }

    private static List<ParameterRow> WithoutHeader(IEnumerable<SplitLine> lines, char separator, Mistakes mistakes)
    {
        var body = lines.Where(line => IsRow(line.Cells) || !UciLine().IsMatch(line.Line.Text));
        // Most rows decide, so that a row with a cell too many is not read in another tool's layout.
        var votes = body.Where(line => IsRow(line.Cells)).CountBy(PeerLayout);
        var layout = votes.OrderBy(vote => (-vote.Value, vote.Key.Count)).FirstOrDefault().Key ?? Fishtest;
        List<ParameterRow> rows = [];
        foreach (var line in body)
        {
            if (SplitFault(line, separator) is { } fault)
            {
                mistakes.Add(line.Number, fault);
            }
            else if (line.Cells.Count < layout.Count || line.Filled > layout.Count)
            {
                var expected = string.Join(',', layout.Select(c => c == Ignored ? "simul_elo" : c.Heading()));
                mistakes.Add(line.Number, $"this row has {line.Filled} cells, but {expected} makes {layout.Count}; "
                    + (line.Filled > layout.Count && separator == ','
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

    private static IReadOnlyList<Column> PeerLayout(SplitLine line) =>
        line.Filled == Zamar.Length ? (Numbers.IsNumber(line.Cells[1]) ? Zamar : OpenBench)
        : line.Cells.Count >= OpenBench.Length && line.Cells[1] is [var first, ..] && char.IsLetter(first) ? OpenBench
        : Fishtest;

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

        /// <summary>The number of cells, less the empty ones that a spreadsheet pads a row with.</summary>
        public int Filled { get; } = Cells.FindLastIndex(cell => cell != "") + 1;
    }
}
