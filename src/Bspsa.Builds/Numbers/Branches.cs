using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>What the condition that a number is in decides.</summary>
internal static class Branches
{
    private static readonly Vocabulary Searches = new("search qsearch negamax alphabeta pvs quiesce quiescence bound");

    /// <summary>
    /// The block or the statement that runs if its condition holds. Null unless it is in a condition.
    /// </summary>
    public static Run? Controlled(Spot spot)
    {
        var code = spot.Code;
        var keyword = spot.Statement.From;
        keyword += code[keyword].Code == "else" ? 1 : 0;
        if (code[keyword].Code is not ("if" or "elif" or "while"))
        {
            return null;
        }

        var end = spot.Outline.StatementEnd(spot.Token);
        if (code[end].Code == "{")
        {
            return new Run(end, code.Partner(end));
        }

        var start = code[keyword + 1].Code == "(" ? code.After(keyword + 1) : AfterColon(code, keyword, end);
        return spot.Token < start ? new Run(start, end) : null;
    }

    /// <summary>
    /// The start of its statement, past an <c>else</c> and a condition in brackets that come before it.
    /// </summary>
    public static int StartOfAction(Spot spot)
    {
        var code = spot.Code;
        var start = spot.Statement.From;
        start += code[start].Code == "else" ? 1 : 0;
        var hasCondition = code[start].Code == "if" && code[start + 1].Code == "(";
        return hasCondition && code.After(start + 1) < spot.Token ? code.After(start + 1) : start;
    }

    public static bool IsInSearch(Spot spot) => spot.Outline.Functions(spot.Token).Any(Searches.IsIn);

    private static int AfterColon(Code code, int from, int end)
    {
        var token = from;
        while (token < end && code[token].Code != ":")
        {
            token = code.After(token);
        }

        return token + 1;
    }
}
