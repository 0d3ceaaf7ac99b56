using Bspsa.Core;
using static Bspsa.Formats.Numbers;

namespace Bspsa.Formats;

/// <summary>Turns rows into parameters, by the same rules for every format.</summary>
internal sealed class ParameterChecker
{
    private const int LongestName = 256;

    /// <summary>Whole numbers up to here are exact in a double.</summary>
    private const double Largest = 1e15;

    private readonly Dictionary<string, int> _firstLines = new(StringComparer.OrdinalIgnoreCase);
    private readonly NumberStyle _style;
    private readonly Mistakes _mistakes;

    private ParameterChecker(NumberStyle style, Mistakes mistakes) => (_style, _mistakes) = (style, mistakes);

    /// <summary>The parameters; throws if these rows, or the reading that found them, had any mistake.</summary>
    public static List<Parameter> Check(IReadOnlyList<ParameterRow> rows, char? separator, Mistakes mistakes)
    {
        if (rows.Count > ParameterFile.MaxParameters)
        {
            throw mistakes.Fatal(rows[ParameterFile.MaxParameters].Line, ParameterFile.TooMany);
        }

        var checker = new ParameterChecker(new NumberStyle(rows.SelectMany(r => r.NumberCells), separator), mistakes);
        var parameters = rows.Select(checker.Check).OfType<Parameter>().ToList();
        mistakes.ThrowIfAny();
        return parameters;
    }

    private Parameter? Check(ParameterRow row)
    {
        CheckName(row);
        var isInteger = IsInteger(row);
        var (start, min, max) = (Number(row, Column.Start), Number(row, Column.Min), Number(row, Column.Max));
        if (min is not null && max is not null)
        {
            CheckRange(row, start, min.Value, max.Value, isInteger == true);
        }

        var (cEnd, rEnd) = (Positive(row, Column.CEnd), Positive(row, Column.REnd));
        var (s1, sigma) = (Positive(row, Column.S1), Positive(row, Column.Sigma));
        return start is null || min is null || max is null || isInteger is null
            ? null
            : new Parameter(row[Column.Name], start.Value, min.Value, max.Value)
            {
                IsInteger = isInteger.Value,
                CEnd = cEnd,
                REnd = rEnd,
                S1 = s1,
                Sigma = sigma,
            };
    }

    private void CheckRange(ParameterRow row, double? start, double min, double max, bool isInteger)
    {
        if (min >= max)
        {
            Report(row, min > max
                ? $"min {Format(min)} is above max {Format(max)}; swap or correct them"
                : $"min and max are both {Format(min)}; widen the range, or remove the parameter");
        }
        else if (start < min || start > max)
        {
            Report(row, $"start {Format(start.Value)} is outside the range [{Format(min)}, {Format(max)}]; "
                + "move it inside, or widen the range");
        }

        if (isInteger && !(double.IsInteger(min) && double.IsInteger(max)))
        {
            Report(row, $"an int needs whole bounds, not [{Format(min)}, {Format(max)}]; "
                + "round them, or give it the type float");
        }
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
            case "" or "int" or "integer" or "spin":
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
