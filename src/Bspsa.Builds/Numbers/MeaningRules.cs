using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>Leaves a number for what the names near it say that it means.</summary>
internal static class MeaningRules
{
    /// <summary>A line of a board, or the most that an engine looks back along its stack.</summary>
    public const int LargestStep = 8;

    /// <summary>The last square of the widest board that engines keep, 16 by 8.</summary>
    public const int LargestSquare = 128;

    /// <summary>The rule of seventy-five moves, in plies.</summary>
    private const int LargestRule = 150;

    private const int KindsOfPiece = 6;
    private const int ShortestList = 16;
    private const int SmallestTimeLimit = 100;
    private const int Thousand = 1000;

    private static readonly Vocabulary Counts = new("count cnt n num searched tried");
    private static readonly Vocabulary Checks = new("assert");

    /// <summary>It holds for a constant's uses too.</summary>
    public static string? ByNeighbour(Spot spot, Literal literal)
    {
        var size = Math.Abs(literal.Value);
        var compared = spot.ComparedName;

        // An element of `entries` is no count of entries.
        string[] names = [spot.Code[spot.First - 2].Code == "]" ? "" : spot.LeftName, spot.RightName];
        var isFactor = spot.Before == "*" || spot.After == "*";
        var mayBeSquare = !literal.IsReal && size <= LargestSquare
            && (!isFactor || double.IsPow2(size) || size == KindsOfPiece);
        var mayBeListLength = size >= ShortestList && double.IsPow2(size) && spot.Before is "<" or "<=";
        return spot switch
        {
            _ when Vocabulary.ChessRules.IsIn(compared) && size <= LargestRule => Reasons.ChessRule,
            _ when size is 50 or 99 or 100 && names.Any(Vocabulary.ChessRules.IsIn) => Reasons.ChessRule,
            _ when mayBeSquare && names.Any(Vocabulary.Board.Ends) => Reasons.Board,
            _ when names.Any(Vocabulary.Sizes.Ends) => Reasons.Index,
            _ when Vocabulary.Stacks.Ends(compared) && size <= LargestStep => Reasons.Guard,
            _ when Counts.Ends(compared) && mayBeListLength => Reasons.Guard,
            _ when Vocabulary.Codes.Ends(compared) => Reasons.Code,
            _ when compared == "" && !isFactor && names.Any(NameRules.IsNameOfBound) => Reasons.Sentinel,
            _ when Vocabulary.Clocks.IsIn(compared) && !literal.IsReal => Reasons.Limit,
            _ when names.Any(Vocabulary.Settings.Ends) => Reasons.Limit,
            _ when size >= SmallestTimeLimit && IsBoundOfTime(spot) => Reasons.Limit,
            _ when names.Any(Vocabulary.Clocks.IsIn) && IsUnitOfTime(size) => Reasons.Scale,
            _ => null,
        };
    }

    /// <summary>For the function that it is in, or that it is handed to.</summary>
    public static string? ByPurpose(Candidate number)
    {
        var spot = number.Spot;
        var functions = spot.Outline.Functions(spot.Token).Concat(SyntaxRules.Callees(spot)).ToList();
        var start = Branches.StartOfAction(spot);
        if (functions.Exists(Vocabulary.Output.IsIn) || IsOutput(spot.Outline, start) || OnlyDecidesOutput(spot))
        {
            return Reasons.Output;
        }

        if (number.Row is not null)
        {
            return null;
        }

        if (Vocabulary.Settings.Ends(spot.Callee) || Vocabulary.Clocks.Ends(spot.Callee))
        {
            return Reasons.Limit;
        }

        return functions.Exists(Vocabulary.Chores.IsIn) ? Reasons.Chore : null;
    }

    private static bool IsUnitOfTime(double size) =>
        (size >= Thousand && Scales.IsPowerOfTen(size)) || size == 1.0 / Thousand;

    private static bool IsBoundOfTime(Spot spot) =>
        Vocabulary.Bounds.IsIn(spot.Callee) && spot.Outline.Words(spot.Statement).Any(Vocabulary.Clocks.IsIn);

    /// <summary>Whether the statement that begins here calls a function that prints, or feeds a stream.</summary>
    private static bool IsOutput(Outline outline, int start)
    {
        var end = start;
        while (outline.IsName(end) || outline.Code[end].Code is "." or "::" or "->")
        {
            end++;
        }

        var isCall = outline.Code[end].Code is "(" or "!" or "<<" or "\"";
        return outline.Code[start].Code == "assert"
            || (isCall && outline.Words(new Run(start, end)).Any(Vocabulary.Output.IsIn));
    }

    /// <summary>Any block may begin with a check, so that says nothing of its condition.</summary>
    private static bool OnlyDecidesOutput(Spot spot)
    {
        if (Branches.Controlled(spot) is not { } body)
        {
            return false;
        }

        var first = spot.Code[body.From].Code == "{" ? body.From + 1 : body.From;
        var statement = new Run(first, spot.Outline.StatementEnd(first));
        return IsOutput(spot.Outline, first) && !spot.Outline.Words(statement).Any(Checks.IsIn);
    }
}
