namespace Bspsa.Formats.Parameters;

/// <summary>One parameter as a file spells it, not yet checked.</summary>
internal sealed class ParameterRow(int line)
{
    private readonly string?[] _cells = new string?[(int)Column.Ignored + 1];

    public int Line { get; } = line;

    /// <summary>The cell's text; empty when there is none.</summary>
    public string this[Column column]
    {
        get => _cells[(int)column] ?? "";
        set => _cells[(int)column] = value;
    }

    public IEnumerable<string> NumberCells => _cells[(int)Column.Start..(int)Column.Ignored].OfType<string>();

    public static ParameterRow From(int line, IEnumerable<Column> layout, IEnumerable<string> cells)
    {
        var row = new ParameterRow(line);
        foreach (var (column, cell) in layout.Zip(cells))
        {
            row[column] = cell;
        }

        return row;
    }
}
