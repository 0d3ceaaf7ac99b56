using Bspsa.Builds.Applying;
using Bspsa.Formats.Parameters;

namespace Bspsa.Builds.Numbers;

/// <summary>The way between a site and the literal that stands there.</summary>
internal static class SiteLiterals
{
    private static readonly string[] WordsBeforeValues =
        ["return", "case", "else", "in", "if", "elif", "and", "or", "not", "then", "yield"];

    /// <summary>With its minus, unless that subtracts. Null for a form that we do not write, such as octal.</summary>
    public static Literal? OfToken(Code code, int token)
    {
        var hasSign = code[token - 1].Code == "-" && !EndsValue(code, token - 2) && !BindsTighterThanSign(code, token);
        var signed = hasSign ? Literal.Of(code, new Run(token - 1, token + 1)) : null;
        return signed ?? Literal.Of(code, new Run(token, token + 1));
    }

    /// <summary>Its digits alone if they are the wanted value, as for a twin of the other sign.</summary>
    public static Literal Holding(Code code, int token, double wanted) =>
        Literal.Of(code, new Run(token, token + 1)) is { } digits && digits.Value == wanted && wanted != 0
            ? digits
            : OfToken(code, token)!;

    /// <summary>The token of the number at a site, which may point at its sign or at any of its digits.</summary>
    public static int? TokenAt(SourceFile file, NumberSite site)
    {
        if (file.Lines.OffsetOf(site.Line, site.Column) is not { } offset)
        {
            return null;
        }

        var code = file.Code;
        var token = FirstEndingAfter(code, offset);
        if (code[token].Code == "-")
        {
            token++;
        }

        var isThere = code[token].Kind == TokenKind.Number && OfToken(code, token)?.Start <= offset;
        return isThere ? token : null;
    }

    public static NumberSite SiteOf(SourceFile file, int offset) =>
        new(file.Name, file.Lines.LineOf(offset), file.Lines.ColumnOf(offset));

    /// <summary>A method's call or a power takes the digits alone, and the sign applies to its result.</summary>
    public static bool BindsTighterThanSign(Code code, int token) =>
        code[token + 1].Code is "." or "**" || (code[token + 1].Code == "*" && code[token + 2].Code == "*");

    private static bool EndsValue(Code code, int token) => code[token].Kind switch
    {
        TokenKind.Word => !WordsBeforeValues.Contains(code[token].Text) && !SourceIndex.IsDefined(code, token),
        TokenKind.Number or TokenKind.Text => true,
        _ => code[token].Closes || code[token].Text is ['\'', _, ..] || IsIncrement(code, token),
    };

    private static bool IsIncrement(Code code, int token) =>
        code[token].Code is "+" or "-" && code[token - 1].Code == code[token].Code;

    private static int FirstEndingAfter(Code code, int offset)
    {
        var low = 0;
        var high = code.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (code[middle].End > offset)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }
}
