using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>Leaves a value for the marks and the brackets around it. They hold for a constant's uses too.</summary>
internal static class SyntaxRules
{
    private const int LongestTypeArguments = 16;

    private static readonly HashSet<string> BitOperators =
        ["&", "|", "^", "~", "%", "<<", "&=", "|=", "^=", "%=", "<<=", ">>=", "shl", "shr", "xor", "mod"];

    private static readonly HashSet<string> Ranges = ["..", "..=", "..."];

    public static string? WhyLeft(Spot spot) => spot switch
    {
        _ when spot.IsWithin(BracketKind.Index) || IsTypeArgument(spot) || IsBitField(spot) => Reasons.Index,
        _ when IsBits(spot) => Reasons.Bits,
        _ when IsTestedForEquality(spot) => Reasons.Equality,
        _ when IsLoopBound(spot) => Reasons.Loop,
        _ when IsOffset(spot) => Reasons.Offset,
        _ when Callees(spot).Any(Vocabulary.Memory.IsIn) || IsProductOfLiterals(spot) => Reasons.Index,
        _ => null,
    };

    /// <summary>The functions whose arguments it is in, innermost first.</summary>
    public static IEnumerable<string> Callees(Spot spot) => spot.Outline.Within(spot.Token)
        .Where(opener => spot.Outline.KindOf(opener) == BracketKind.Call).Select(spot.Outline.Callee);

    public static bool IsDirective(Spot spot)
    {
        var start = spot.Statement.From;
        var isCondition = spot.Code[start].Kind == TokenKind.DirectiveStart && spot.Code[start + 1].Code != "define";
        return isCondition || spot.IsWithin(BracketKind.Attribute);
    }

    private static bool IsBits(Spot spot)
    {
        // A group before a right shift is a numerator like any other.
        bool Touches(int first, int last) => spot.Code[first - 1].Code is ">>" or ">>>"
            || (BitOperators.Contains(spot.Code[first - 1].Code) && !TakesAddress(spot.Code, first - 1))
            || BitOperators.Contains(spot.Code[last + 1].Code);
        if (Touches(spot.First, spot.Token) || (spot.After is ">>" or ">>>" && spot.Before != "*"))
        {
            return true;
        }

        var groups = spot.Outline.Within(spot.Token).TakeWhile(one => spot.Outline.KindOf(one) == BracketKind.Group);
        return spot.ComparedName == "" && groups.Any(opener => Touches(opener, spot.Code.Partner(opener)));
    }

    /// <summary>An <c>&amp;</c> with no value before it makes a pointer or a reference.</summary>
    private static bool TakesAddress(Code code, int token)
    {
        var before = code[token - 1];
        return code[token].Code == "&" && (before.Opens || before.Code is "," or "=" or ":" or "?" or "return" or "in");
    }

    private static bool IsTestedForEquality(Spot spot) =>
        spot.Before is "==" or "!=" or "case" || spot.After is "==" or "!=" or "=>"
        // JavaScript's operators of three marks.
        || (spot.Before == "=" && spot.Code[spot.First - 2].Code is "==" or "!=")
        || (spot.IsItem && spot.Code[spot.Parent - 1].Code == "in")
        || (spot.After == ":" && spot.Before is "," or "{");

    private static bool IsLoopBound(Spot spot)
    {
        var code = spot.Code;
        if (Ranges.Contains(spot.Before) || Ranges.Contains(spot.After)
            || spot.Outline.Within(spot.Token).Any(opener => code[opener - 1].Code is "for" or "foreach"))
        {
            return true;
        }

        // Without brackets, the header is all that stands before the block.
        var start = spot.Statement.From;
        return code[start].Code == "for" && code[start + 1].Code != "(";
    }

    /// <summary>As in <c>64 * 12</c>, and in Python's <c>[0] * 64</c>.</summary>
    private static bool IsProductOfLiterals(Spot spot)
    {
        var code = spot.Code;
        var left = spot.First - 2;
        var isRepeat = code[left].Closes && spot.Outline.KindOf(code.Partner(left)) == BracketKind.Table;
        var followsLiteral = code[left] is { Kind: TokenKind.Number, Text: not ['.', ..] }
            && code[left - 1].Code != "/";
        var leadsLiteral = code[spot.Token + 2].Kind == TokenKind.Number && !spot.IsDivisor;
        return code[spot.Token].Kind == TokenKind.Number
            && ((spot.Before == "*" && (isRepeat || followsLiteral)) || (spot.After == "*" && leadsLiteral));
    }

    private static bool IsOffset(Spot spot)
    {
        if (spot.After == "-" && spot.RightName is "i" or "j")
        {
            return true;
        }

        var isAdded = spot.Before is "+" or "-" && !Spot.IsArithmetic(spot.After);
        var isFollowed = spot.After == ")" && spot.Code[spot.Token + 2].Code == "->";
        return isAdded && (isFollowed || Vocabulary.Stacks.Ends(spot.LeftName));
    }

    private static bool IsBitField(Spot spot) => spot is { Before: ":", After: ";" }
        && spot.Code[spot.First - 2].IsWord && spot.Code[spot.First - 3].IsWord
        && spot.Statement.From >= spot.First - 4;

    private static bool IsTypeArgument(Spot spot) =>
        spot.Before is "," or "<" && spot.After is "," or ">" or ">>"
        && EndOfArguments(spot.Code, spot.Token, step: 1) is ">" or ">>"
        && EndOfArguments(spot.Code, spot.First, step: -1) is "<" or ">";

    private static string EndOfArguments(Code code, int from, int step)
    {
        var at = from;
        while (Math.Abs(at - from) < LongestTypeArguments
            && (code[at].Kind is TokenKind.Word or TokenKind.Number || code[at].Code is "," or "::"))
        {
            at += step;
        }

        return code[at].Code;
    }
}
