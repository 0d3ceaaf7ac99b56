namespace Bspsa.FirstRelease;

/// <summary>Rows of numbers in one array, so that a row is a span for the vectorised primitives.</summary>
internal readonly struct Table<T>(int rows, int columns)
{
    public T[] Cells { get; } = new T[rows * columns];

    public Span<T> this[int row] => Cells.AsSpan(row * columns, columns);

    public ref T this[int row, int column] => ref Cells[(row * columns) + column];
}
