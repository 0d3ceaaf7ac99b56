namespace Bspsa.Builds.Applying;

/// <summary>Turns offsets in a file's text into lines and columns, as an editor counts them, and back.</summary>
internal sealed class SourceLines
{
    private const string Utf8Mark = "\xEF\xBB\xBF";

    private readonly string _text;
    private readonly bool _isUtf8;
    private readonly bool _hasWideCharacters;
    private readonly List<int> _starts;

    /// <summary>With <paramref name="isUtf8"/>, each character of the text stands for a byte of UTF-8.</summary>
    public SourceLines(string text, bool isUtf8)
    {
        _text = text;
        _isUtf8 = isUtf8;
        _hasWideCharacters = isUtf8 && !System.Text.Ascii.IsValid(text);
        _starts = [MarkLength()];
        for (var at = text.IndexOf('\n'); at >= 0; at = text.IndexOf('\n', at + 1))
        {
            _starts.Add(at + 1);
        }
    }

    public int Count => _starts.Count;

    public int Start(int line) => _starts[line - 1];

    /// <summary>Where its line break begins.</summary>
    public int End(int line)
    {
        var end = line < Count ? _starts[line] - 1 : _text.Length;
        return end > Start(line) && _text[end - 1] == '\r' ? end - 1 : end;
    }

    /// <summary>Empty for a line that the file does not have.</summary>
    public string Text(int line) => line < 1 || line > Count ? "" : _text[Start(line)..End(line)];

    public int LineOf(int offset)
    {
        var index = _starts.BinarySearch(offset);
        return Math.Max(1, index >= 0 ? index + 1 : ~index);
    }

    public int ColumnOf(int offset)
    {
        var start = Start(LineOf(offset));
        var length = offset - start;
        return 1 + (_hasWideCharacters ? Enumerable.Range(start, length).Count(BeginsCharacter) : length);
    }

    /// <summary>Null if the file has no such place.</summary>
    public int? OffsetOf(int line, int column)
    {
        if (line < 1 || line > Count || column < 1)
        {
            return null;
        }

        var characters = Enumerable.Range(Start(line), End(line) - Start(line));
        if (_hasWideCharacters)
        {
            characters = characters.Where(BeginsCharacter);
        }

        return characters.Skip(column - 1).Select(offset => (int?)offset).FirstOrDefault();
    }

    private bool BeginsCharacter(int offset) => _text[offset] is < '\x80' or > '\xBF';

    /// <summary>A byte order mark takes no column.</summary>
    private int MarkLength()
    {
        if (_isUtf8 && _text.StartsWith(Utf8Mark, StringComparison.Ordinal))
        {
            return Utf8Mark.Length;
        }

        return _text.StartsWith('\uFEFF') ? 1 : 0;
    }
}
