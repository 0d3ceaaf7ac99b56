using Bspsa.Chess.Notation;

namespace Bspsa.Chess.Openings;

/// <summary>Splits PGN into tags and main-line moves, passing over comments, variations and annotations.</summary>
internal sealed class PgnReader(LineReader lines, BookLimits limits, OpeningBook book)
{
    private readonly PgnGame _game = new(limits, book);
    private int _commentLine;
    private int _variationLine;
    private int _depth;

    /// <summary>Whether the line starts with a tag, a comment or a move.</summary>
    public static bool Recognises(ReadOnlySpan<char> line)
    {
        line = TrimBlanks(line);
        if (line is ['{', ..] || (line is ['[', ..] && line.Contains('"')))
        {
            return true;
        }

        line = TrimBlanks(line.TrimStart("0123456789."));
        return SanMove.TryParse(line[..WordLength(line)], out _);
    }

    /// <summary>Reads from the current line to the end.</summary>
    public void Read()
    {
        do
        {
            ReadLine(lines.Current);
        }
        while (lines.MoveNext());

        if (_commentLine != 0)
        {
            throw new BookException(_commentLine, "this comment is never closed, and hides the rest; add its }");
        }

        AbandonVariation();
        _game.End(hasResult: false);
    }

    private static ReadOnlySpan<char> TrimBlanks(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && Fields.IsBlank(text[0]))
        {
            text = text[1..];
        }

        return text;
    }

    private static int WordLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && !Fields.IsSeparator(text[length])
            && text[length] is not ('{' or '}' or '(' or ')' or '[' or '$' or '*'))
        {
            length++;
        }

        return length;
    }

    private void ReadLine(ReadOnlySpan<char> text)
    {
        if (_commentLine != 0 && (text.StartsWith("[Event \"") || text.StartsWith("[FEN \"")))
        {
            _game.Fail(_commentLine, "a comment is not closed before the next game");
            _game.End(hasResult: false);
            _commentLine = 0;
            _depth = 0;
        }

        if (_commentLine == 0 && lines.IsCommentOrEmpty)
        {
            return;
        }

        // Some books are a game a line, with no tags or results.
        if (_commentLine == 0 && _depth == 0 && _game.HasMovetext && !_game.HasFen
            && TrimBlanks(text) is ['1', '.', .. var rest] && TrimBlanks(rest) is not ['.', ..])
        {
            _game.End(hasResult: false);
        }

        text = TrimBlanks(text);
        while (!text.IsEmpty)
        {
            var length = _commentLine == 0 ? ReadToken(text) : ReadComment(text);
            text = TrimBlanks(text[length..]);
        }
    }

    private int ReadComment(ReadOnlySpan<char> text)
    {
        var end = text.IndexOf('}');
        if (end < 0)
        {
            return text.Length;
        }

        _commentLine = 0;
        return end + 1;
    }

    /// <summary>Reads what the text starts with, and returns its length.</summary>
    private int ReadToken(ReadOnlySpan<char> text)
    {
        switch (text[0])
        {
            case ';':
                return text.Length;
            case '[':
                return ReadTag(text);
            case '$':
                return 1 + WordLength(text[1..]);
            case '{':
                _commentLine = lines.Number;
                return 1;
            case '(':
                OpenVariation();
                return 1;
            case ')' when _depth > 0:
                _depth--;
                return 1;
            case ')' or '}':
                _game.Fail(lines.Number, $"a {text[0]} closes nothing");
                return 1;
            default:
                var length = Math.Max(WordLength(text), 1);
                if (_depth == 0)
                {
                    ReadWord(text[..length]);
                }

                return length;
        }
    }

    private void OpenVariation()
    {
        if (_depth == 0)
        {
            _variationLine = lines.Number;
        }

        _depth++;
        if (_depth > limits.VariationDepth)
        {
            throw new BookException(
                lines.Number, $"variations are nested deeper than the limit of {limits.VariationDepth}");
        }
    }

    private void ReadWord(ReadOnlySpan<char> word)
    {
        if (word is "*" or "1-0" or "0-1" or "1/2-1/2" or "1/2" or "½-½")
        {
            _game.End(hasResult: true);
            return;
        }

        var afterNumber = word.TrimStart("0123456789");
        word = afterNumber is [] or ['.' or '…', ..] ? afterNumber.TrimStart(".…") : word;

        // Signs such as !? and +/- judge a move, but -- is a null move, which no opening can hold.
        if (word is "--" || (word is not ("e.p." or "ep") && !word.TrimStart("!?+-=/#±∓∞⩲⩱,\"'").IsEmpty))
        {
            _game.Play(lines.Number, word);
        }
    }

    private int ReadTag(ReadOnlySpan<char> text)
    {
        AbandonVariation();
        var inside = TrimBlanks(text[1..]);
        var name = inside[..WordLength(inside)];
        var quoted = TrimBlanks(inside[name.Length..]);

        // Writers forget to escape quotes and backslashes, so the value ends at a quote only before a bracket.
        var escapedEnd = -1;
        for (var end = 1; end < quoted.Length && quoted[0] == '"'; end++)
        {
            var isEscaped = quoted[end] == '\\';
            if (isEscaped)
            {
                end++;
            }

            if (end < quoted.Length && quoted[end] == '"' && TrimBlanks(quoted[(end + 1)..]) is [']', .. var rest])
            {
                if (!isEscaped)
                {
                    _game.Tag(lines.Number, name, quoted[1..end]);
                    return text.Length - rest.Length;
                }

                escapedEnd = end;
            }
        }

        _game.Tag(lines.Number, name, escapedEnd < 0 ? quoted.TrimEnd().TrimEnd(']') : quoted[1..escapedEnd]);
        return text.Length;
    }

    private void AbandonVariation()
    {
        if (_depth > 0)
        {
            _game.Fail(_variationLine, "a variation is never closed");
            _game.End(hasResult: false);
            _depth = 0;
        }
    }
}
