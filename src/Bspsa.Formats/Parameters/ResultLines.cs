using System.Text.RegularExpressions;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>
/// Reads values that stand in a sentence each: the <c>param:</c> lines of Stockfish's tune.cpp, weather-factory's
/// console, and UCI's <c>setoption</c>.
/// </summary>
internal static partial class ResultLines
{
    private static readonly Column[] Layout = [Column.Name, Column.Start, Column.Min, Column.Max, Column.Previous];

    private static readonly (Regex Pattern, string Example)[] Forms =
    [
        (Fishtest(), "param: NAME, best: 1, start: 2, min: 0, max: 4"),
        (WeatherFactory(), "NAME = 1(+0.5) in [0, 4]"),
        (SetOption(), "setoption name NAME value 1"),
    ];

    public static bool Recognises(IReadOnlyList<Line> lines) =>
        lines.Any(line => FishtestStart().IsMatch(line.Text))
        || (lines.Any(line => TryRead(line) is not null) && !lines.Any(line => TableLayouts.IsFullRow(line.Text)));

    public static List<ParameterRow> Read(IReadOnlyList<Line> lines, Mistakes mistakes)
    {
        var (_, example) = Forms.FirstOrDefault(form => lines.Any(line => form.Pattern.IsMatch(line.Text)), Forms[0]);
        List<ParameterRow> rows = [];
        foreach (var line in lines.Where(line => !Progress().IsMatch(line.Text)))
        {
            if (TryRead(line) is { } row)
            {
                rows.Add(row);
            }
            else
            {
                mistakes.Add(line.Number, $"{Mistakes.Quote(line.Text)} is not a result; write '{example}', "
                    + "or start it with # if it is a comment");
            }
        }

        return rows;
    }

    public static ParameterRow? TryRead(Line line) =>
        Forms.Select(form => form.Pattern.Match(line.Text)).FirstOrDefault(match => match.Success) is { } found
            ? ParameterRow.From(line.Number, Layout, Layout.Select(column => found.Groups[$"{column}"].Value.Trim()))
            : null;

    [GeneratedRegex(@"^\s*param:[^,]*,\s*best:")]
    private static partial Regex FishtestStart();

    [GeneratedRegex(
        @"^\s*param:(?<Name>[^,]*),\s*best:(?<Start>[^,]*),\s*start:(?<Previous>[^,]*),"
        + @"\s*min:(?<Min>[^,]*),\s*max:(?<Max>[^,]*)(?:$|,\s)")]
    private static partial Regex Fishtest();

    [GeneratedRegex(@"^(?<Name>[^=]+)= *(?<Start>[^\s(]+)\([^)]*\) in \[(?<Min>[^,]*),(?<Max>[^,\]]*)\]\s*$")]
    private static partial Regex WeatherFactory();

    [GeneratedRegex(@"^(?>\s*)setoption name (?<Name>.+?) value (?<Start>.+)$")]
    private static partial Regex SetOption();

    /// <summary>What weather-factory prints between its lists.</summary>
    [GeneratedRegex(@"^\s*((iterations|games): |Saving state|(Initial|Final) (state|results|parameters):)")]
    private static partial Regex Progress();
}
