namespace Bspsa.Chess;

/// <summary>A book that cannot be used. The message does not repeat the line, and cannot know the file's name.</summary>
internal sealed class BookException(int line, string message) : Exception(message)
{
    public int Line { get; } = line;
}
