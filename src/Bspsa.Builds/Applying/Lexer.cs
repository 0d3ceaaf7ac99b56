using System.Text.RegularExpressions;

namespace Bspsa.Builds.Applying;

/// <summary>Splits C, C++, Rust or C# into tokens. Comments, and what <c>#if 0</c> turns off, are left out.</summary>
internal static partial class Lexer
{
    public static List<Token> Read(string text, string extension)
    {
        var (tokens, isRust) = (new List<Token>(), extension == ".rs");
        var (isInDirective, isLineStart) = (false, true);
        for (var at = 0; at < text.Length;)
        {
            var start = at;
            if (text[at] is '\n' or '\r')
            {
                if (isInDirective)
                {
                    tokens.Add(new Token(TokenKind.DirectiveEnd, ";", at, at));
                }

                (isInDirective, isLineStart, at) = (false, true, at + 1);
            }
            else if (SkipBlank(text, at, isRust) is var next && next > at)
            {
                at = next;
            }
            else if (text[at] == '#' && isLineStart && !isRust)
            {
                (isInDirective, isLineStart, at) = (true, false, at + 1);
                tokens.Add(new Token(TokenKind.DirectiveStart, "#", start, at));
            }
            else
            {
                var match = (isRust ? Rust() : extension == ".cs" ? CSharp() : CFamily()).Match(text, at);
                var kind = match.Groups["text"].Success ? TokenKind.Text
                    : match.Groups["word"].Success ? TokenKind.Word
                    : match.Groups["number"].Success ? TokenKind.Number
                    : TokenKind.Mark;
                (isLineStart, at) = (false, at + match.Length);
                var content = kind == TokenKind.Text ? match.Groups["text"] : match;
                tokens.Add(new Token(kind, content.Value, start, at));
            }
        }

        tokens.Add(new Token(TokenKind.DirectiveEnd, ";", text.Length, text.Length));
        return WithoutDisabled(tokens);
    }

    private static int SkipBlank(string text, int at, bool commentsNest)
    {
        if (!text.AsSpan(at).StartsWith("/*"))
        {
            return at + Blank().Match(text, at).Length;
        }

        for (var depth = 0; at < text.Length;)
        {
            var rest = text.AsSpan(at);
            var step = rest.StartsWith("/*") && (commentsNest || depth == 0) ? 1 : rest.StartsWith("*/") ? -1 : 0;
            (depth, at) = (depth + step, at + (step == 0 ? 1 : 2));
            if (depth == 0)
            {
                break;
            }
        }

        return at;
    }

    private static List<Token> WithoutDisabled(List<Token> tokens)
    {
        var (kept, depth) = (new List<Token>(tokens.Count), 0);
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

    private const string Quoted = @"""(?<text>(?>\\\r\n|\\.|[^""\\\n])*)""";

    /// <summary>A character, a word, a number or a mark. A number stops before Rust's <c>..</c>.</summary>
    private const string Common = @"'(\\.[^'\n]{0,9}|[^'\\\n]|[\x80-\xff]{2,4})'|(?<word>[A-Za-z_]\w*)"
        + @"|(?<number>(0[xX]\w+|\.?[0-9]([eE][+-][0-9]|\w|'[0-9]|\.(?!\.))*))|\.\.=?|::|->|=>|[-+*/%&|^!=]=|.";

    [GeneratedRegex(
        @"\G((u8|[uUL])?R""(?<fence>[^ (""]{0,16})\((?<text>.*?)\)\k<fence>""|" + Quoted + "|" + Common + ")",
        RegexOptions.Singleline | RegexOptions.ExplicitCapture)]
    private static partial Regex CFamily();

    [GeneratedRegex(
        @"\G(b?r(?<fence>#*)""(?<text>.*?)""\k<fence>|""(?<text>(?>\\.|[^""\\])*)""|" + Common + ")",
        RegexOptions.Singleline | RegexOptions.ExplicitCapture)]
    private static partial Regex Rust();

    [GeneratedRegex(
        @"\G((?<fence>""{3,})(?<text>.*?)\k<fence>|@\$?""(?<text>(?>""""|[^""])*)""|" + Quoted + "|" + Common + ")",
        RegexOptions.Singleline | RegexOptions.ExplicitCapture)]
    private static partial Regex CSharp();

    /// <summary>Spaces, a byte order mark, a joined line, or a comment to the end of the line.</summary>
    [GeneratedRegex(@"\G([ \t\f\v\uFEFF]+|\xEF\xBB\xBF|\\\r?\n|//[^\r\n]*)")]
    private static partial Regex Blank();
}
