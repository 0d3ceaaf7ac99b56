namespace Bspsa.Formats.Text;

/// <summary>Ends every line with \n and drops invisible marks. Refuses binary data and text past a limit.</summary>
internal sealed class CleanReader(TextReader source, string file, int limitMegabytes) : TextReader
{
    /// <summary>A letter that could not be decoded: harmless in a comment, and refused elsewhere.</summary>
    public const char Unreadable = '\uFFFD';

    /// <summary>Western words have few accents in a row. More mean another script, in an unknown code page.</summary>
    private const int LongestGuess = 2;

    /// <summary>
    /// In Windows-1252, the first bytes of most Japanese letters. Their second bytes are often ASCII.
    /// </summary>
    private const string LeadBytes = "\u0081‚ƒ„†‡ˆ‰‹›˜\u008d\u008f\u0090\u009d";

    private readonly char[] _buffer = new char[16 * 1024];
    private int _next;
    private int _end;
    private long _total;
    private int _line = 1;
    private char _previous;
    private int _outsideAscii;

    public override int Peek() => Fill() ? _buffer[_next] : -1;

    public override int Read()
    {
        if (!Fill())
        {
            return -1;
        }

        _next++;
        return _buffer[_next - 1];
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = Fill() ? Math.Min(buffer.Length, _end - _next) : 0;
        _buffer.AsSpan(_next, count).CopyTo(buffer);
        _next += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            source.Dispose();
        }

        base.Dispose(disposing);
    }

    private bool Fill()
    {
        while (_next == _end)
        {
            var count = source.Read(_buffer);
            if (count == 0)
            {
                return false;
            }

            _total += count;
            if (_total > (long)limitMegabytes << 20)
            {
                throw TextFile.TooBig(file, limitMegabytes);
            }

            _next = 0;
            _end = Clean(_buffer.AsSpan(0, count));
        }

        return true;
    }

    private int Clean(Span<char> text)
    {
        var kept = 0;
        var rest = text;
        while (!rest.IsEmpty)
        {
            // A book is nearly all printable ASCII, which is found and moved a vector at a time.
            var plain = rest.IndexOfAnyExceptInRange(' ', '~') is >= 0 and var length ? length : rest.Length;
            if (plain > 0)
            {
                _previous = rest[plain - 1];
                _outsideAscii = 0;
                rest[..plain].CopyTo(text[kept..]);
                kept += plain;
                rest = rest[plain..];
                continue;
            }

            var c = rest[0];
            if (Cleaned(c) is { } cleaned)
            {
                text[kept] = cleaned;
                kept++;
            }

            if (char.IsAscii(c))
            {
                _outsideAscii = 0;
            }
            else if (c != LegacyFallback.Guessed)
            {
                _outsideAscii++;
            }

            _previous = c;
            rest = rest[1..];
        }

        return kept;
    }

    /// <summary>Null if it is dropped.</summary>
    private char? Cleaned(char c)
    {
        switch (c)
        {
            case '\0':
                throw new Mistakes(file).Fatal(
                    _line, "this is binary data, or text in mixed encodings; save the file as UTF-8 text");
            case '\n' when _previous == '\r':
                return null;
            case '\r' or '\n':
                _line++;
                return '\n';
            // A byte-order mark (joined files hold several), a zero-width space, and DOS's end-of-file mark.
            case '\uFEFF' or '\u200B' or '\u001A':
            case LegacyFallback.Guessed:
                return null;
            // A no-break space, from a web page.
            case '\u00A0':
                return ' ';
            default:
                return _previous == LegacyFallback.Guessed && (_outsideAscii >= LongestGuess || LeadBytes.Contains(c))
                    ? Unreadable
                    : c;
        }
    }
}
