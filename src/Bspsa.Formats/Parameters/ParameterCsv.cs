using System.Text;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>Writes our own parameter file.</summary>
internal static class ParameterCsv
{
    private static readonly (Column Column, Func<ListedParameter, string> Cell)[] OptionalColumns =
    [
        (Column.CEnd, p => Cell(p.IsHeld ? 0 : p.CEnd)),
        (Column.REnd, p => Cell(p.REnd)),
        (Column.S1, p => Cell(p.S1)),
        (Column.Sigma, p => Cell(p.Sigma)),
        (Column.Choices, p => Cells.Write(string.Join('|', p.Choices))),
    ];

    /// <summary>Each <paramref name="extra"/> column comes last, and gives a value for a row's index.</summary>
    public static string Write(
        IReadOnlyList<ListedParameter> parameters, IEnumerable<(string Heading, Func<int, double?> Value)> extra)
    {
        List<(Column Column, Func<ListedParameter, string> Cell)> columns =
        [
            (Column.Name, p => Cells.Write(p.Name)),
            (Column.Start, p => p.Choices.Count > 0 ? Cells.Write(p.StartText) : p.StartText),
            (Column.Min, p => Cell(p.Range?.Min)),
            (Column.Max, p => Cell(p.Range?.Max)),
            .. OptionalColumns.Where(column => parameters.Any(p => column.Cell(p) != "")),
        ];

        // With no type, a start between whole numbers could be taken for a float's.
        if (parameters.Any(p => p.IsInteger == false || p.Choices.Count > 0 || p.Start % 1 != 0))
        {
            columns.Insert(1, (Column.Type, TypeOf));
        }

        if (parameters.Any(p => p.Sites.Count > 0))
        {
            columns.Add((Column.Site, p => Cells.Write(string.Join(' ', p.Sites))));
            columns.Add((Column.Comment, p => Cells.Write(OnOneLine(p.Comment))));
        }

        var headings = columns.Select(column => column.Column.Heading()).Concat(extra.Select(column => column.Heading));
        var text = new StringBuilder().AppendJoin(',', headings).Append('\n');
        foreach (var (row, parameter) in parameters.Index())
        {
            var cells = columns.Select(column => column.Cell(parameter));
            text.AppendJoin(',', cells.Concat(extra.Select(column => Cell(column.Value(row))))).Append('\n');
        }

        return text.ToString();
    }

    private static string TypeOf(ListedParameter parameter) => parameter switch
    {
        { Choices.Count: > 0 } => "choice",
        { IsInteger: false } => "float",
        _ => "int",
    };

    private static string OnOneLine(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character)).Trim();

    private static string Cell(double? value) => value is { } number ? Numbers.Format(number) : "";
}
