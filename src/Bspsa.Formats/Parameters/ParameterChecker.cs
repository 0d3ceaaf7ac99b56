using Bspsa.Formats.Text;
using static Bspsa.Formats.Text.Numbers;

namespace Bspsa.Formats.Parameters;

/// <summary>Turns rows into listed parameters, by the same rules for every format.</summary>
internal sealed class ParameterChecker
{
    private const int LongestName = 256;

    /// <summary>Whole numbers up to here are exact in a double.</summary>
    private const double Largest = 1e15;

    /// <summary>How far a spreadsheet's rounding may put a total from its sum.</summary>
    private const double TotalError = 0.01;

    /// <summary>A learning rate is about 0.002, and a step is seldom so small.</summary>
    private const double LargestRate = 0.01;

    private readonly Dictionary<string, int> _firstLines = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<NumberSite, int> _siteLines = [];
    private readonly NumberStyle _style;
    private readonly Mistakes _mistakes;

    private ParameterChecker(NumberStyle style, Mistakes mistakes)
    {
        _style = style;
        _mistakes = mistakes;
    }

    /// <summary>The parameters; throws if these rows, or the reading that found them, had any mistake.</summary>
    public static List<ListedParameter> Check(IReadOnlyList<ParameterRow> rows, char? separator, Mistakes mistakes)
    {
        if (rows.Count > ParameterFile.MaxParameters)
        {
            throw mistakes.Fatal(rows[ParameterFile.MaxParameters].Line, ParameterFile.TooMany);
        }

        var checker = new ParameterChecker(new NumberStyle(rows.SelectMany(r => r.NumberCells), separator), mistakes);
        rows = checker.EndsInTotal(rows) ? [.. rows.SkipLast(1)] : rows;
        checker.CheckOrder(rows);
        var parameters = rows.Select(row => checker.CheckRange(row, checker.Read(row))).ToList();
        mistakes.ThrowIfAny();
        return parameters;
    }

    /// <summary>One row that a program wrote, whose start and range may still disagree.</summary>
    public static ListedParameter ReadAlone(ParameterRow row, Mistakes mistakes)
    {
        var parameter = new ParameterChecker(new NumberStyle([], separator: null), mistakes).Read(row);
        mistakes.ThrowIfAny();
        return parameter;
    }

    private static bool HasDecimals(string cell) => IsNumber(cell) && cell.AsSpan().ContainsAny('.', ',');

    private double Plain(ParameterRow row, Column column) =>
        row[column] != "" && _style.Read(row[column], out var value) is null ? value : double.NaN;

    /// <summary>A spreadsheet's sums. An option may be called Total too, so the numbers must bear it out.</summary>
    private bool EndsInTotal(IReadOnlyList<ParameterRow> rows) => rows is [_, .., var last]
        && last[Column.Name].ToLowerInvariant().TrimEnd(':') is "total" or "totals" or "sum" or "grand total"
        && new[] { Column.Start, Column.Min, Column.Max }.Where(column => last[column] != "").All(column =>
            Math.Abs(rows.SkipLast(1).Sum(row => Plain(row, column)) - Plain(last, column)) <= TotalError);

    /// <summary>Where every row is wrong in the same way, the cause is the order of the columns.</summary>
    private void CheckOrder(IReadOnlyList<ParameterRow> rows)
    {
        if ((SwappedRange(rows) ?? SwappedSteps(rows)) is { } order)
        {
            throw _mistakes.Fatal(
                rows[0].Line, $"the columns seem to be swapped, to {order}; name them in that order in a header line");
        }
    }

    private string? SwappedRange(IReadOnlyList<ParameterRow> rows)
    {
        bool Rise(Column low, Column middle, Column high) =>
            rows.All(row => Plain(row, low) <= Plain(row, middle) && Plain(row, middle) <= Plain(row, high));
        return rows.Count switch
        {
            < 2 => null,
            _ when Rise(Column.Min, Column.Start, Column.Max) => null,
            _ when Rise(Column.Start, Column.Min, Column.Max) => "min,start,max",
            _ when Rise(Column.Start, Column.Max, Column.Min) => "min,max,start",
            _ when Rise(Column.Max, Column.Start, Column.Min) => "start,max,min",
            _ => null,
        };
    }

    private string? SwappedSteps(IReadOnlyList<ParameterRow> rows)
    {
        var stepsAreRates = rows.All(row => Plain(row, Column.CEnd) is > 0 and <= LargestRate);
        return stepsAreRates && rows.Any(row => Plain(row, Column.REnd) >= 1) ? "r_end,c_end" : null;
    }

    private ListedParameter Read(ParameterRow row)
    {
        CheckName(row);
        var isInteger = IsInteger(row);
        var hasRange = row[Column.Min] != "" || row[Column.Max] != "";
        var mayBeChoice = !hasRange && !IsNumber(row[Column.Start]);
        var start = row[Column.Start] == "" || mayBeChoice ? null : Number(row, Column.Start);
        var min = hasRange ? Number(row, Column.Min) : null;
        var max = hasRange ? Number(row, Column.Max) : null;
        var isHeld = (min is not null && min == max)
            || (_style.Read(row[Column.CEnd], out var step) is null && step == 0);
        var ownStart = row[Column.Previous] == "" ? Column.Start : Column.Previous;
        double? Size(Column column) => isHeld ? null : Positive(row, column);
        return new ListedParameter(row[Column.Name], _mistakes.Where(row.Line))
        {
            Start = start,
            StartText = row[Column.Start],
            Range = min is null || max is null ? null : (min.Value, max.Value),
            IsInteger = isInteger,
            HasDecimals = new[] { ownStart, Column.Min, Column.Max }.Any(column => HasDecimals(row[column])),
            Choices = row[Column.Choices].Split(
                '|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            IsHeld = isHeld,
            CEnd = Size(Column.CEnd),
            REnd = Size(Column.REnd),
            S1 = Size(Column.S1),
            Sigma = Size(Column.Sigma),
            Sites = Sites(row),
            Comment = row[Column.Comment],
        };
    }

    private List<NumberSite> Sites(ParameterRow row)
    {
        var cell = row[Column.Site];
        if (cell == "")
        {
            return [];
        }

        if (!NumberSite.TryParseAll(cell, out var sites))
        {
            Report(row, $"the site {Mistakes.Quote(cell)} is not path:line:column; "
                + "write one such as src/search.c:120:17, with a space between twins");
            return [];
        }

        foreach (var site in sites)
        {
            if (!_siteLines.TryAdd(site, row.Line))
            {
                Report(row, $"line {_siteLines[site]} has the site {site} already; keep it in one place");
            }
        }

        return sites;
    }

    private ListedParameter CheckRange(ParameterRow row, ListedParameter parameter)
    {
        if (parameter.Range is not var (min, max))
        {
            return parameter;
        }

        if (min > max)
        {
            Report(row, $"min {Format(min)} is above max {Format(max)}; swap or correct them");
        }
        else if (parameter.Start is { } start && (start < min || start > max))
        {
            Report(row, $"start {Format(start)} is outside the range [{Format(min)}, {Format(max)}]; "
                + "move it inside, or widen the range");
        }

        if (parameter.IsInteger == true && ListedParameter.FractionalBounds(min, max) is { } problem)
        {
            Report(row, problem);
        }

        return parameter;
    }

    private void CheckName(ParameterRow row)
    {
        var name = row[Column.Name];
        if (name == "")
        {
            _mistakes.Add(row.Line, "this parameter has no name; give it one");
        }
        else if (name.Length > LongestName)
        {
            Report(row, $"the name is over {LongestName} characters long; shorten it");
        }
        else if (name.Contains(CleanReader.Unreadable))
        {
            Report(row, "the name is in an unknown code page; save the file as UTF-8");
        }
        else if (name.Any(c => char.IsControl(c) || c is '\u2028' or '\u2029'))
        {
            Report(row, "the name holds a control character; type it again");
        }
        else if (!_firstLines.TryAdd(name, row.Line))
        {
            Report(row, $"it is a duplicate of line {_firstLines[name]} (names ignore case); remove or rename one");
        }
    }

    private bool? IsInteger(ParameterRow row)
    {
        switch (row[Column.Type].ToLowerInvariant())
        {
            case "" or "string":
                return null;
            case "int" or "integer" or "spin" or "choice" or "check" or "combo" or "bool":
                return true;
            case "float" or "double" or "real":
                return false;
            default:
                Report(row, $"the type {Mistakes.Quote(row[Column.Type])} is unknown; write int or float");
                return null;
        }
    }

    private double? Positive(ParameterRow row, Column column)
    {
        var value = row[column] == "" ? null : Number(row, column);
        if (value <= 0)
        {
            Report(row, $"{column.Heading()} is {Format(value.Value)}; make it positive, or leave it empty");
        }

        return value;
    }

    private double? Number(ParameterRow row, Column column)
    {
        var cell = row[column];
        if (column is Column.Start or Column.Min or Column.Max && bool.TryParse(cell, out var isOn))
        {
            return isOn ? 1 : 0;
        }

        var problem = _style.Read(cell, out var value)
            ?? (Math.Abs(value) > Largest ? "is too large; keep it between -1e15 and 1e15" : null);
        if (problem is null)
        {
            return value;
        }

        var detail = cell == "" ? "is missing; fill it in" : $"{Mistakes.Quote(cell)} {problem}";
        Report(row, $"{column.Heading()} {detail}");
        return null;
    }

    private void Report(ParameterRow row, string problem) =>
        _mistakes.Add(row.Line, $"{Mistakes.Quote(row[Column.Name])}: {problem}");
}
