using System.Text;
using Bspsa.Core;

namespace Bspsa.Formats;

/// <summary>Writes our own parameter file.</summary>
internal static class ParameterCsv
{
    private static readonly (Column Column, Func<Parameter, double?> Value)[] NumberColumns =
    [
        (Column.Start, p => p.Start),
        (Column.Min, p => p.Min),
        (Column.Max, p => p.Max),
        (Column.CEnd, p => p.CEnd),
        (Column.REnd, p => p.REnd),
        (Column.S1, p => p.S1),
        (Column.Sigma, p => p.Sigma),
    ];

    /// <summary>Each <paramref name="extra"/> column comes last, and gives a value for a row's index.</summary>
    public static string Write(
        IReadOnlyList<Parameter> parameters, IEnumerable<(string Heading, Func<int, double?> Value)> extra)
    {
        List<(string Heading, Func<int, string> Cell)> columns =
            [(Column.Name.Heading(), i => Cells.Write(parameters[i].Name))];
        if (parameters.Any(p => !p.IsInteger))
        {
            columns.Add((Column.Type.Heading(), i => parameters[i].IsInteger ? "int" : "float"));
        }

        foreach (var (column, value) in NumberColumns)
        {
            if (Columns.Required.Contains(column) || parameters.Any(p => value(p) is not null))
            {
                columns.Add((column.Heading(), i => Cell(value(parameters[i]))));
            }
        }

        foreach (var (heading, value) in extra)
        {
            columns.Add((heading, i => Cell(value(i))));
        }

        var text = new StringBuilder().AppendJoin(',', columns.Select(column => column.Heading)).Append('\n');
        foreach (var row in Enumerable.Range(0, parameters.Count))
        {
            text.AppendJoin(',', columns.Select(column => column.Cell(row))).Append('\n');
        }

        return text.ToString();
    }

    private static string Cell(double? value) => value is { } number ? Numbers.Format(number) : "";
}
