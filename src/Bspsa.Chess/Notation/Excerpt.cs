namespace Bspsa.Chess.Notation;

/// <summary>Users' text made fit to quote in a one-line message.</summary>
internal static class Excerpt
{
    private const int MaxLength = 100;

    public static string Of(ReadOnlySpan<char> text) =>
        text.Length > MaxLength ? OneLine(text, MaxLength) + "..." : OneLine(text, MaxLength);

    /// <summary>Cuts the text between characters, and turns line breaks and control codes into spaces.</summary>
    public static string OneLine(ReadOnlySpan<char> text, int maxLength)
    {
        if (text.Length > maxLength)
        {
            text = text[..(char.IsHighSurrogate(text[maxLength - 1]) ? maxLength - 1 : maxLength)];
        }

        return string.Create(text.Length, text, static (line, text) =>
        {
            for (var i = 0; i < line.Length; i++)
            {
                line[i] = char.IsControl(text[i]) || char.IsWhiteSpace(text[i]) ? ' ' : text[i];
            }
        });
    }
}
