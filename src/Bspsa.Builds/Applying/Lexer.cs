using System.Text.RegularExpressions;

namespace Bspsa.Builds.Applying;

/// <summary>Splits source into tokens. Comments, and what <c>#if 0</c> turns off, are left out.</summary>
internal static partial class Lexer
{
    /// <summary>They begin no longer token in any language, and are too common to run a pattern for.</summary>
    private const string LoneMarks = "()[]{},;<>";

    public static List<Token> Read(string text, Dialect dialect)
    {
        var tokens = new List<Token>();
        var isInDirective = false;
        var isLineStart = true;
        var at = 0;
        while (at < text.Length)
        {
            var start = at;
            if (text[at] is '\n' or '\r')
            {
                if (isInDirective)
                {
                    tokens.Add(new Token(TokenKind.DirectiveEnd, ";", at, at));
                }

                isInDirective = false;
                isLineStart = true;
                at++;
            }
            else if (SkipBlank(text, at, dialect) is var next && next > at)
            {
                at = next;
            }
            else if (text[at] == '#' && isLineStart && dialect.HasDirectives)
            {
                isInDirective = true;
                isLineStart = false;
                at++;
                tokens.Add(new Token(TokenKind.DirectiveStart, "#", start, at));
            }
            else if (LoneMarks.Contains(text[at]) && dialect != Dialect.List)
            {
                at++;
                tokens.Add(new Token(TokenKind.Mark, text[start..at], start, at) { BeginsLine = isLineStart });
                isLineStart = false;
            }
            else
            {
                var match = dialect.Tokens.Match(text, at);
                var kind = KindOf(match);
                var content = kind == TokenKind.Text ? match.Groups["text"] : match;
                at += match.Length;
                tokens.Add(new Token(kind, content.Value, start, at) { BeginsLine = isLineStart });
                isLineStart = false;
            }
        }

        tokens.Add(new Token(TokenKind.DirectiveEnd, ";", text.Length, text.Length));
        return dialect.EndsAtLine ? Punctuated(tokens, text, dialect.IsIndented) : WithoutDisabled(tokens);
    }

    private static TokenKind KindOf(Match match) => match.Groups switch
    {
        var groups when groups["text"].Success => TokenKind.Text,
        var groups when groups["word"].Success => TokenKind.Word,
        var groups when groups["number"].Success => TokenKind.Number,
        _ => TokenKind.Mark,
    };

    private static int SkipBlank(string text, int at, Dialect dialect)
    {
        if (char.IsAsciiLetterOrDigit(text[at]) || LoneMarks.Contains(text[at]))
        {
            return at;
        }

        if (text[at] == ' ')
        {
            return at + 1;
        }

        var open = dialect.IsIndented ? "#[" : "/*";
        var close = dialect.IsIndented ? "]#" : "*/";
        var toLineEnd = dialect.IsIndented ? "#" : "//";
        if (!text.AsSpan(at).StartsWith(open) || dialect is { IsIndented: true, CommentsNest: false })
        {
            return at + (text.AsSpan(at).StartsWith(toLineEnd) ? RestOfLine() : Blank()).Match(text, at).Length;
        }

        var depth = 1;
        at += open.Length;
        while (depth > 0 && at < text.Length)
        {
            var rest = text.AsSpan(at);
            if (dialect.CommentsNest && rest.StartsWith(open))
            {
                depth++;
                at += open.Length;
            }
            else if (rest.StartsWith(close))
            {
                depth--;
                at += close.Length;
            }
            else
            {
                at++;
            }
        }

        return at;
    }

    /// <summary>With the semicolons and braces that C would have, so that all languages read alike.</summary>
    private static List<Token> Punctuated(List<Token> tokens, string text, bool isIndented)
    {
        var all = new List<Token>();
        var indents = new Stack<int>([0]);
        var depth = 0;
        foreach (var token in tokens)
        {
            void Add(string mark) => all.Add(new Token(TokenKind.Mark, mark, token.Start, token.Start));
            if (token.BeginsLine && all is [.., var last])
            {
                var indent = token.Start - text.LastIndexOfAny(['\n', '\r'], token.Start) - 1;
                var isOutermost = isIndented && depth == 0;
                var endsValue = last.Kind != TokenKind.Mark || last.Closes;
                var goesOn = !endsValue && last.Code is not (":" or "=");
                if (isOutermost && indent > indents.Peek() && !goesOn && (token.IsWord || last.Code != "="))
                {
                    indents.Push(indent);
                    Add("{");
                }
                else if (endsValue && (isOutermost || token.IsWord))
                {
                    Add(";");
                }

                while (isOutermost && indent < indents.Peek())
                {
                    indents.Pop();
                    Add("}");
                }
            }

            if (token.Opens)
            {
                depth++;
            }
            else if (token.Closes && depth > 0)
            {
                depth--;
            }

            all.Add(token);
        }

        return all;
    }

    private static List<Token> WithoutDisabled(List<Token> tokens)
    {
        var kept = new List<Token>(tokens.Count);
        var depth = 0;
        for (var i = 0; i < tokens.Count; i++)
        {
            var directive = tokens[i].Kind == TokenKind.DirectiveStart ? tokens[i + 1].Code : "";
            depth = directive switch
            {
                "if" when depth == 0 && tokens[i + 2].Code is "0" or "false"
                    && tokens[i + 3].Kind == TokenKind.DirectiveEnd => 1,
                "if" or "ifdef" or "ifndef" when depth > 0 => depth + 1,
                "endif" when depth > 0 => depth - 1,
                "else" or "elif" when depth == 1 => 0,
                _ => depth,
            };
            if (depth == 0)
            {
                kept.Add(tokens[i]);
            }
        }

        return kept;
    }

    /// <summary>Spaces, no-break ones too, a byte order mark, or a joined line.</summary>
    [GeneratedRegex(@"\G([ \t\f\v\xA0\uFEFF]+|\xC2\xA0|\xEF\xBB\xBF|\\\r?\n)")]
    private static partial Regex Blank();

    [GeneratedRegex(@"\G[^\r\n]*")]
    private static partial Regex RestOfLine();
}
