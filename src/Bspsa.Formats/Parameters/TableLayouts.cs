using Bspsa.Formats.Text;
using static Bspsa.Formats.Parameters.Column;

namespace Bspsa.Formats.Parameters;

/// <summary>Which column each cell of a table is: as its header says, or as the tool that wrote it has them.</summary>
internal static class TableLayouts
{
    public static readonly Column[] Fishtest = [Name, Start, Min, Max, CEnd, REnd];
    public static readonly Column[] OpenBench = [Name, Column.Type, Start, Min, Max, CEnd, REnd];

    /// <summary>OpenBench's results.</summary>
    public static readonly Column[] Values = [Name, Start];

    // A comma comes last, as it may be the decimal mark of a table that uses another.
    public static readonly char[] Separators = ['\t', ';', '|', ','];

    private static readonly Column[] Zamar = [.. Fishtest, Ignored];

    public static bool IsHeader(List<string> cells) =>
        cells.Count(cell => Columns.Find(cell) is not (null or Ignored or Comment)) >= 2
        && !cells.Exists(Numbers.IsNumber);

    public static bool IsRow(List<string> cells) => cells.Skip(1).Count(Numbers.IsNumber) >= 3;

    public static bool IsValue(List<string> cells) => Filled(cells) == 2 && cells[0] != "";

    public static bool IsFullRow(string line) =>
        ResultLines.TryRead(new Line(0, line)) is null && Splits(line).Any(cells => IsHeader(cells) || IsRow(cells));

    public static bool IsOfATable(string line) => IsFullRow(line)
        || Splits(line).Any(cells => IsValue(cells) && Numbers.IsNumber(cells[1]) && !cells[0].Contains(' '));

    public static IEnumerable<List<string>> Splits(string line) =>
        Separators.Where(line.Contains).Select(separator => Cells.Split(line, separator));

    /// <summary>The number of cells, less the empty ones that a spreadsheet pads a row with.</summary>
    public static int Filled(List<string> cells) => cells.FindLastIndex(cell => cell != "") + 1;

    public static Column[] OfPeer(List<string> cells)
    {
        if (Filled(cells) == Zamar.Length)
        {
            return Numbers.IsNumber(cells[1]) ? Zamar : OpenBench;
        }

        var isTyped = cells.Count >= OpenBench.Length && cells[1] is [var first, ..] && char.IsLetter(first);
        return isTyped ? OpenBench : Fishtest;
    }

    /// <summary>Null if a row cannot be read by it. Its mistakes go to <paramref name="complain"/>.</summary>
    public static Column[]? OfHeader(List<string> headings, Action<string> complain)
    {
        List<Column> layout = [];
        List<Column?> suggested = [];
        foreach (var heading in headings)
        {
            var column = Columns.Find(heading);
            if (column is null && heading != "")
            {
                complain($"unknown column {Mistakes.Quote(heading)}; {Columns.Advice(heading)}");
                suggested.Add(Columns.Nearest(heading) is { } nearest ? Columns.Find(nearest) : null);
            }
            else if (IsNamed(heading, "start") && !layout.Contains(Previous)
                && headings.Exists(other => !IsNamed(other, "start") && Columns.Find(other) == Start))
            {
                // fishtest's and OpenBench's results give the value reached, and the start too.
                column = Previous;
            }
            else if (column is { } known and not (Ignored or Comment) && layout.Contains(known))
            {
                complain($"{Mistakes.Quote(heading)} repeats {known.Heading()}; keep one column");
            }

            layout.Add(column ?? Ignored);
        }

        Column[] needed = layout.Contains(Min) || layout.Contains(Max) ? [Name, Min, Max] : [Name];
        foreach (var missing in needed.Where(column => !layout.Contains(column) && !suggested.Contains(column)))
        {
            complain($"the header has no {missing.Heading()} column; add one");
        }

        return needed.All(layout.Contains) ? [.. layout] : null;
    }

    /// <summary>Whether it is OpenBench's digest, which marks a float only by the decimals of its bounds.</summary>
    public static bool IsDigest(List<string> headings) => headings.Exists(heading => IsNamed(heading, "curr"));

    private static bool IsNamed(string heading, string name) =>
        heading.Equals(name, StringComparison.OrdinalIgnoreCase);
}
