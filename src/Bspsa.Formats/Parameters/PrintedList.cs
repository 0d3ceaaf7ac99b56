using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>
/// The parameters that an engine prints among its other text, in any format that a file may have. The user cannot
/// correct them, so a row with a mistake is set aside, and is no error.
/// </summary>
/// <param name="Rows">Each name once. A banner may pass for a row, so check that they name options.</param>
/// <param name="Unreadable">Each row that was set aside, and why.</param>
internal sealed record PrintedList(
    IReadOnlyList<ListedParameter> Rows, IReadOnlyList<(string Name, string Why)> Unreadable)
{
    public const string Source = "the engine's list";

    private const string Prefix = "info string ";

    public static PrintedList Read(IEnumerable<string> output)
    {
        List<Line> lines =
        [
            .. output.Select((text, index) => new Line(
                index + 1, text.StartsWith(Prefix, StringComparison.Ordinal) ? text[Prefix.Length..] : text)),
        ];
        List<ListedParameter> rows = [];
        List<(string, string)> unreadable = [];

        // Where a name comes twice, the row that says more is kept.
        var found = TableRows(lines).Concat(JsonRows(lines)).OrderBy(row => row[Column.Min] == "");
        foreach (var row in found.DistinctBy(row => row[Column.Name], StringComparer.OrdinalIgnoreCase))
        {
            try
            {
                rows.Add(ParameterChecker.ReadAlone(row, new Mistakes(Source)) with { Where = Source });
            }
            catch (InputException mistake)
            {
                unreadable.Add((row[Column.Name], mistake.Problems[0].Split("': ", 2)[^1].Split(';')[0]));
            }
        }

        return new PrintedList(rows, unreadable);
    }

    private static IEnumerable<ParameterRow> TableRows(List<Line> lines)
    {
        Column[]? header = null;
        foreach (var line in lines.Where(line => !line.Text.Contains("\":", StringComparison.Ordinal)))
        {
            if (ResultLines.TryRead(line) is { } result)
            {
                yield return result;
            }
            else if (TableLayouts.Splits(line.Text).FirstOrDefault(TableLayouts.IsHeader) is { } headings)
            {
                header = TableLayouts.OfHeader(headings, _ => { });
            }
            else if (TableLayouts.Splits(line.Text).FirstOrDefault(IsRow) is { } cells)
            {
                var isTyped = !Numbers.IsNumber(cells[1]);
                yield return ParameterRow.From(
                    line.Number, header ?? (isTyped ? TableLayouts.OpenBench : TableLayouts.Fishtest), cells);
            }
        }
    }

    private static bool IsRow(List<string> cells) => !Numbers.IsNumber(cells[0])
        && (TableLayouts.IsRow(cells) || (TableLayouts.IsValue(cells) && Numbers.IsNumber(cells[1])));

    private static List<ParameterRow> JsonRows(List<Line> lines)
    {
        static bool IsJson(Line line) => line.Text.AsSpan().TrimStart() is ['{' or '}' or '[' or ']' or '"', ..];

        var block = lines.SkipWhile(line => !ParameterJson.Recognises([line])).TakeWhile(IsJson).ToList();
        try
        {
            return block is [] ? [] : ParameterJson.Read(block, new Mistakes(Source));
        }
        catch (InputException)
        {
            // It is some other JSON.
            return [];
        }
    }
}
