using System.Text;

namespace Bspsa.Builds.Applying;

/// <summary>New text for the characters from <c>Start</c> up to <c>End</c>, which lie on one line.</summary>
internal readonly record struct Replacement(int Start, int End, string Text)
{
    /// <summary>Whether spaces near it may come and go, so that columns stay in line.</summary>
    public bool KeepsColumns { get; init; }

    public int Growth => Text.Length - (End - Start);
}

/// <summary>Replaces literals in a file, and keeps the columns that a line shares with its neighbours.</summary>
internal sealed class AlignedText
{
    /// <summary>How many lines above and below may show that a column is meant.</summary>
    private const int Reach = 2;

    private readonly string _line;
    private readonly List<string> _neighbours;
    private readonly StringBuilder _output;

    /// <summary>How much of the old line has been dealt with.</summary>
    private int _column;

    /// <summary>How far right of its old place the next character would land.</summary>
    private int _shift;

    private AlignedText(SourceLines lines, int line, StringBuilder output)
    {
        _line = lines.Text(line);
        var nearby = Enumerable.Range(line - Reach, (2 * Reach) + 1).Where(near => near != line);
        _neighbours = [.. nearby.Select(lines.Text)];
        _output = output;
    }

    public static string With(SourceFile file, IEnumerable<Replacement> replacements)
    {
        var output = new StringBuilder(file.Text.Length);
        var copied = 0;
        foreach (var line in replacements.OrderBy(one => one.Start).GroupBy(one => file.LineOf(one.Start)))
        {
            var start = file.Lines.Start(line.Key);
            output.Append(file.Text, copied, start - copied);
            var writer = new AlignedText(file.Lines, line.Key, output);
            foreach (var one in line)
            {
                writer.Replace(one with { Start = one.Start - start, End = one.End - start });
            }

            writer.CopyUpTo(writer._line.Length);
            copied = start + writer._column;
        }

        return output.Append(file.Text, copied, file.Text.Length - copied).ToString();
    }

    private static int SpacesBefore(string line, int column) => column - line.AsSpan(0, column).TrimEnd(' ').Length;

    /// <summary>Where the number that ends at a column begins, or null if none ends there.</summary>
    private static int? StartOfNumberEndingAt(string line, int end)
    {
        static bool IsOfNumber(char character) => char.IsAsciiLetterOrDigit(character) || character is '.' or '_';
        if (end > line.Length || (end < line.Length && IsOfNumber(line[end])))
        {
            return null;
        }

        var start = end;
        while (start > 0 && IsOfNumber(line[start - 1]))
        {
            start--;
        }

        if (start == end || !char.IsAsciiDigit(line[start]))
        {
            return null;
        }

        return start > 0 && line[start - 1] == '-' ? start - 1 : start;
    }

    /// <summary>Whether more spaces come before a column than the plain style would put there.</summary>
    private static bool IsPadded(string line, int column)
    {
        var spaces = SpacesBefore(line, column);
        return spaces < column && spaces > (line[column - spaces - 1] == '(' ? 0 : 1);
    }

    private static bool HasPaddedNumber(string line) => Enumerable.Range(0, line.Length)
        .Any(column => (char.IsAsciiDigit(line[column]) || line[column] == '-') && IsPadded(line, column));

    private void Replace(Replacement one)
    {
        if (one.KeepsColumns && IsRightAligned(one))
        {
            var spaces = SpacesBefore(_line, one.Start);
            CopyUpTo(one.Start - spaces);
            _shift += one.Growth;
            var mayTouch = spaces == 0
                || (spaces < one.Start && _line[one.Start - spaces - 1] is '(' or '{' or '[' or ',');
            Pad(spaces, fewest: mayTouch ? 0 : 1);
        }
        else
        {
            CopyUpTo(one.Start);
            _shift += one.KeepsColumns ? one.Growth : 0;
        }

        _output.Append(one.Text);
        _column = one.End;
    }

    private bool IsRightAligned(Replacement one)
    {
        var isCell = _line.AsSpan(one.End).TrimStart() is [',' or ')' or '}' or ']', ..] or [];
        var isTable = isCell && _line.Contains(',');
        foreach (var neighbour in _neighbours)
        {
            if (StartOfNumberEndingAt(neighbour, one.End) is not { } start)
            {
                continue;
            }

            // Numbers of one width show nothing themselves, but the rest of their table does.
            var isShown = start == one.Start
                ? isTable && (HasPaddedNumber(_line) || HasPaddedNumber(neighbour))
                : IsPadded(_line, one.Start) || IsPadded(neighbour, start) || (isTable && HasPaddedNumber(_line));
            if (isShown)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Copies the old text. Padding before a shared column takes up the shift.</summary>
    private void CopyUpTo(int end)
    {
        while (_column < end)
        {
            var spaces = (end - _column) - _line.AsSpan(_column..end).TrimStart(' ').Length;
            if (spaces > 0 && _shift != 0 && IsSharedColumn(_column + spaces))
            {
                Pad(spaces, fewest: 1);
                _column += spaces;
            }
            else
            {
                var length = Math.Max(1, spaces);
                _output.Append(_line, _column, length);
                _column += length;
            }
        }
    }

    private bool IsSharedColumn(int column) => column < _line.Length && _neighbours.Exists(neighbour =>
        column < neighbour.Length && neighbour[column] != ' ' && neighbour[column - 1] == ' '
        && SpacesBefore(neighbour, column) < column
        && (IsPadded(_line, column) || IsPadded(neighbour, column)));

    private void Pad(int spaces, int fewest)
    {
        var written = Math.Max(fewest, spaces - _shift);
        _output.Append(' ', written);
        _shift += written - spaces;
    }
}
