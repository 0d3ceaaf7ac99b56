using Bspsa.Chess.Notation;

namespace Bspsa.Chess.Openings;

/// <summary>Numbered lines of bounded length, with no string made for each. Any kind of line end will do.</summary>
internal sealed class LineReader(TextReader text, BookLimits limits)
{
    private char[] _buffer = new char[1 << 14];
    private int _start;
    private int _length;
    private int _next;
    private int _end;
    private bool _afterReturn;

    public int Number { get; private set; }

    /// <summary>Valid until the next <see cref="MoveNext"/>.</summary>
    public ReadOnlySpan<char> Current => _buffer.AsSpan(_start, _length);

    /// <summary>Whether the line is a comment, or an empty row with nothing but separators.</summary>
    public bool IsCommentOrEmpty
    {
        get
        {
            var fields = new Fields(Current);
            fields.SkipSeparators();
            return fields.Rest is [] or ['#' or '%', ..] or ['/', '/', ..] || Current.TrimStart() is [';', ..];
        }
    }

    public bool MoveNext()
    {
        if (_afterReturn && (_next < _end || Fill()) && _buffer[_next] == '\n')
        {
            _next++;
        }

        var length = 0;
        do
        {
            var found = _buffer.AsSpan((_next + length).._end).IndexOfAny('\n', '\r');
            length = found < 0 ? _end - _next : length + found;
            if (length > limits.LineLength)
            {
                throw new BookException(
                    Number + 1, $"the line is over the limit of {limits.LineLength} characters; is this a book?");
            }
        }
        while (_next + length == _end && Fill());

        if (_next == _end)
        {
            return false;
        }

        _start = _next;
        _length = length;
        _next = Math.Min(_start + length + 1, _end);
        _afterReturn = _buffer[_next - 1] == '\r';
        Number++;
        if (Number > limits.Lines)
        {
            throw new BookException(Number, $"the book is longer than the limit of {limits.Lines} lines");
        }

        return true;
    }

    private bool Fill()
    {
        if (_next > 0)
        {
            _buffer.AsSpan(_next.._end).CopyTo(_buffer);
            _end -= _next;
            _next = 0;
        }

        if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, _buffer.Length * 2);
        }

        var read = text.Read(_buffer, _end, _buffer.Length - _end);
        _end += read;
        return read > 0;
    }
}
