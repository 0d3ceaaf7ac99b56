using System.Globalization;
using System.Text;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Notation;

/// <summary>Writes games as PGN. Whatever a tag or the comment holds, it cannot change the file's structure.</summary>
internal static class PgnWriter
{
    public const int MaxTagLength = 255;

    private const int LineWidth = 79;
    private const int MaxCommentLength = 2000;
    private const int UsualTagsLength = 512;
    private const int UsualPlyLength = 28;

    private static readonly string[] Roster = ["Event", "Site", "Date", "Round", "White", "Black"];

    /// <summary>
    /// Result, Variant, SetUp and FEN come from the game; of two tags alike, the first is kept. The
    /// <paramref name="moveComments"/> are our own short text, one for each move after the opening.
    /// </summary>
    public static string Write(
        Game game,
        GameResult result,
        IReadOnlyList<KeyValuePair<string, string>> tags,
        string? finalComment,
        IReadOnlyList<string>? moveComments = null)
    {
        var score = result switch
        {
            GameResult.WhiteWins => "1-0",
            GameResult.BlackWins => "0-1",
            _ => "1/2-1/2",
        };
        var text = new StringBuilder(UsualTagsLength + (game.Moves.Count * UsualPlyLength));
        AppendTags(text, game, score, tags);
        text.Append('\n');

        var lines = new WrappedLines(text);
        var lastComment = AppendMoves(lines, game, moveComments);
        AppendComment(lines, lastComment, finalComment);
        lines.StartWord().Append(score);
        lines.EndWord();
        return text.Append("\n\n").ToString();
    }

    private static void AppendTags(
        StringBuilder text, Game game, string score, IReadOnlyList<KeyValuePair<string, string>> tags)
    {
        foreach (var name in Roster)
        {
            var tag = tags.FirstOrDefault(tag => name.Equals(tag.Key, StringComparison.OrdinalIgnoreCase));
            AppendTag(text, name, tag.Value ?? "?");
        }

        AppendTag(text, "Result", score);
        if (game.IsChess960)
        {
            AppendTag(text, "Variant", "Chess960");
        }

        if (game.IsChess960 || game.StartFen != Fen.Standard)
        {
            AppendTag(text, "SetUp", "1");
            AppendTag(text, "FEN", game.StartFen);
        }

        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase) { "Result", "Variant", "SetUp", "FEN" };
        taken.UnionWith(Roster);
        foreach (var (key, value) in tags)
        {
            var name = TagName(key);
            if (taken.Add(name))
            {
                AppendTag(text, name, value);
            }
        }
    }

    private static string TagName(string key)
    {
        var name = string.Concat(key.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        return Excerpt.OneLine(name is [not '_', ..] ? name : "Tag" + name, MaxTagLength);
    }

    private static void AppendTag(StringBuilder text, string name, string value) => text
        .Append('[').Append(name).Append(" \"")
        .Append(Excerpt.OneLine(value, MaxTagLength).Replace(@"\", @"\\").Replace("\"", "\\\""))
        .Append("\"]\n");

    /// <summary>Returns the last move's comment, which shares its braces with the game's.</summary>
    private static string? AppendMoves(WrappedLines lines, Game game, IReadOnlyList<string>? comments)
    {
        string? comment = null;
        var position = game.Start;
        for (var ply = 0; ply < game.Moves.Count; ply++)
        {
            AppendComment(lines, comment, text: null);
            if (comments is not null)
            {
                comment = ply < game.OpeningPlies ? "book" : comments[ply - game.OpeningPlies];
            }

            var word = lines.StartWord();
            var isWhite = position.SideToMove == Color.White;
            if (isWhite || ply == 0)
            {
                word.Append(CultureInfo.InvariantCulture, $"{position.FullMoveNumber}{(isWhite ? ". " : "... ")}");
            }

            SanMove.Append(word, in position, game.Moves[ply]);
            lines.EndWord();
            position.Play(game.Moves[ply]);
        }

        return comment;
    }

    private static void AppendComment(WrappedLines lines, string? ofMove, string? text)
    {
        // PGN has no escape for a brace.
        var body = Excerpt.OneLine(text, MaxCommentLength).Replace('{', '(').Replace('}', ')').Trim();
        if (ofMove is not null)
        {
            // In one piece, since scripts look for it line by line.
            lines.StartWord().Append('{').Append(ofMove).Append(body.Length == 0 ? '}' : ',');
            lines.EndWord();
        }

        if (body.Length == 0)
        {
            return;
        }

        body = ofMove is null ? $"{{{body}}}" : $"{body}}}";
        foreach (var word in body.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            var rest = word.AsSpan();
            while (!rest.IsEmpty)
            {
                var part = Excerpt.OneLine(rest, LineWidth - 1);
                rest = rest[part.Length..];

                // In the first column, these would start a tag or an escaped line, even inside a comment.
                lines.StartWord().Append(part);
                lines.EndWord(indentIfFirst: part[0] is '[' or '%');
            }
        }
    }

    private sealed class WrappedLines(StringBuilder text)
    {
        private int _lineStart = text.Length;
        private int _wordStart;

        public StringBuilder StartWord()
        {
            if (text.Length > _lineStart)
            {
                text.Append(' ');
            }

            _wordStart = text.Length;
            return text;
        }

        public void EndWord(bool indentIfFirst = false)
        {
            if (text.Length - _lineStart > LineWidth)
            {
                text[_wordStart - 1] = '\n';
                _lineStart = _wordStart;
                if (indentIfFirst)
                {
                    text.Insert(_wordStart, ' ');
                }
            }
        }
    }
}
