namespace Bspsa.Chess.Openings;

/// <summary>A book that cannot be used. The message names neither the line nor the file.</summary>
internal sealed class BookException(int line, string message) : Exception(message)
{
    public int Line { get; } = line;
}
