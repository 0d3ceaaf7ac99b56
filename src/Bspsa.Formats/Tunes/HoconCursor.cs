namespace Bspsa.Formats.Tunes;

/// <summary>A place in a tune file's text.</summary>
internal sealed class HoconCursor(string text)
{
    /// <summary>What <see cref="Next"/> is at the end. Decoded text never holds it.</summary>
    public const char End = '\0';

    private int _at;

    public int Line { get; private set; } = 1;

    public char Next => _at < text.Length ? text[_at] : End;

    public ReadOnlySpan<char> Rest => text.AsSpan(_at);

    public bool AtComment => Rest is ['#', ..] or ['/', '/', ..];

    public bool AtLineEnd => Next is '\n' or End;

    public void Skip(int count = 1)
    {
        Line += Rest[..count].Count('\n');
        _at += count;
    }

    public string Take(int count)
    {
        var taken = Rest[..count].ToString();
        Skip(count);
        return taken;
    }

    public bool Accept(char expected)
    {
        if (Next != expected)
        {
            return false;
        }

        Skip();
        return true;
    }

    public void SkipSpaces()
    {
        while (Next != '\n' && char.IsWhiteSpace(Next))
        {
            _at++;
        }
    }

    /// <summary>Goes to the end of the line, or to <paramref name="stop"/> if that comes first.</summary>
    public void SkipLine(char stop = End)
    {
        while (!AtLineEnd && Next != stop)
        {
            _at++;
        }
    }

    /// <summary>Skips spaces, line ends and comments.</summary>
    public void SkipBlank()
    {
        do
        {
            SkipSpaces();
            if (AtComment)
            {
                SkipLine();
            }
        }
        while (Accept('\n'));
    }

    /// <summary>Moves to the brace or bracket that is the next thing in the text, if one is.</summary>
    public void SkipToOpening()
    {
        var at = _at;
        var line = Line;
        SkipBlank();
        if (Next is not ('{' or '['))
        {
            _at = at;
            Line = line;
        }
    }
}
