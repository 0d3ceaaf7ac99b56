namespace Bspsa.Formats;

/// <summary>Ends every line with \n and drops invisible marks. Refuses binary data and text past a limit.</summary>
internal sealed class CleanReader(TextReader source, string file, int limitMegabytes) : TextReader
{
    private readonly char[] _buffer = new char[16 * 1024];
    private int _next;
    private int _end;
    private long _total;
    private int _line = 1;
    private bool _afterReturn;

    public override int Peek() => Fill() ? _buffer[_next] : -1;

    public override int Read() => Fill() ? _buffer[_next++] : -1;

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

            (_next, _end) = (0, Clean(_buffer.AsSpan(0, count)));
        }

        return true;
    }

    private int Clean(Span<char> text)
    {
        var kept = 0;
        foreach (var c in text)
        {
            switch (c)
            {
                case '\0':
                    throw new Mistakes(file).Fatal(
                        _line, "this is binary data, or text in mixed encodings; save the file as UTF-8 text");
                case '\n' when _afterReturn:
                    break;
                case '\r' or '\n':
                    text[kept++] = '\n';
                    _line++;
                    break;
                // A byte-order mark (joined files hold several), a zero-width space, and DOS's end-of-file mark.
                case '\uFEFF' or '\u200B' or '\u001A':
                    break;
                default:
                    text[kept++] = c;
                    break;
            }

            _afterReturn = c == '\r';
        }

        return kept;
    }
}
