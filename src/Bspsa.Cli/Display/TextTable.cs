namespace Bspsa.Cli.Display;

/// <summary>Aligned columns of plain text. A column that is empty in every row is left out.</summary>
internal static class TextTable
{
    /// <summary>
    /// A heading that ends in a space marks a column of words, set to the left. Numbers are set to the right.
    /// </summary>
    public static IEnumerable<string> Lines(string[] headings, IReadOnlyList<string[]> rows)
    {
        var columns = Enumerable.Range(0, headings.Length)
            .Where(column => rows.Any(row => row[column].Length > 0))
            .Select(column => (Index: column, Width: rows.Append(headings).Max(row => row[column].TrimEnd().Length)))
            .ToList();
        string Cell(string[] row, int index, int width) =>
            headings[index].EndsWith(' ') ? row[index].TrimEnd().PadRight(width) : row[index].PadLeft(width);
        return rows.Prepend(headings)
            .Select(
                row => string.Join("  ", columns.Select(column => Cell(row, column.Index, column.Width))).TrimEnd());
    }
}
