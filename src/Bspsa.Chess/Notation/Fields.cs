using System.Runtime.CompilerServices;

namespace Bspsa.Chess.Notation;

/// <summary>The fields of a FEN or EPD line, however an editor or spreadsheet has separated and quoted them.</summary>
internal ref struct Fields(ReadOnlySpan<char> line)
{
    public ReadOnlySpan<char> Rest { get; set; } = line;

    /// <summary>White space, control codes, and the byte-order marks left inside files that were joined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBlank(char letter) =>
        letter <= ' ' || (letter > '~' && (letter == '\uFEFF' || char.IsWhiteSpace(letter)));

    public static bool IsDelimiter(char letter) => letter is ';' or ',';

    /// <summary>The next field, which is empty at the end of the line.</summary>
    public ReadOnlySpan<char> Next()
    {
        SkipSeparators();
        var rest = Rest;
        var end = 0;
        while (end < rest.Length && !IsSeparator(rest[end]))
        {
            end++;
        }

        Rest = rest[end..];
        return rest[..end];
    }

    public void SkipSeparators()
    {
        var rest = Rest;
        var start = 0;
        while (start < rest.Length && IsSeparator(rest[start]))
        {
            start++;
        }

        Rest = rest[start..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSeparator(char letter) => IsBlank(letter) || IsDelimiter(letter) || letter is '"' or '\'';
}
