namespace Bspsa.Builds.Numbers;

/// <summary>Leaves a number whose value or spelling shows that nobody chose it by games.</summary>
internal static class ValueRules
{
    private const int SmallestMask = 1023;
    private const int SmallestKing = 10_000;
    private const int SmallestMate = 29_000;
    private const int SmallestBand = 100_000;
    private const int Thousand = 1000;

    /// <summary>A cell with more digits came out of a regression.</summary>
    private const int LongestChosenCell = 8;

    private static readonly Vocabulary Counts = new("popcount popcnt count ones");
    private static readonly Vocabulary Histories = new("cont conthist continuation");

    public static string? WhyLeft(Candidate number) => number switch
    {
        { Literal.Digits: ['0', 'x' or 'X', ..] } => Reasons.Bits,
        { Row: not null } => null,
        _ when IsSentinel(number) => Reasons.Sentinel,
        _ when IsInBareTuple(number.Spot) => Reasons.Code,
        _ when IsFlip(number) => Reasons.Board,
        _ when IsTooSmall(number) => Reasons.Small,
        { Literal: { IsReal: true, Digits.Length: > LongestChosenCell }, Spot.IsItem: true } => Reasons.Fitted,
        { Literal.IsReal: false, Size: <= MeaningRules.LargestStep } => WhySmallIsLeft(number),
        _ => null,
    };

    /// <summary>As in Python's <c>a1, h1 = 91, 98</c>, where no one name says what it is.</summary>
    private static bool IsInBareTuple(Spot spot) => spot.Outline.File.Dialect.IsIndented
        && (spot.Before == "," || spot.After == ",") && !spot.Outline.Within(spot.Token).Any();

    /// <summary>
    /// As in <c>7 - r</c>, <c>8 - pawns</c> and <c>63 - s</c>. The last square of a padded board is 119.
    /// </summary>
    private static bool IsFlip(Candidate number) => number is { Size: 7 or 8 or 63 or 119, Literal.IsReal: false }
        && number.Spot is { Before: "=" or "(" or "," or "return", After: "-" }
        && number.Spot.RightName != "" && !Vocabulary.Depths.Ends(number.Spot.RightName);

    private static string? WhySmallIsLeft(Candidate number)
    {
        var spot = number.Spot;
        var isCountOfPieces = Counts.Ends(spot.ComparedName) && spot.Code[spot.First - 2].Code == ")";
        if (isCountOfPieces && !Branches.IsInSearch(spot))
        {
            return Reasons.ChessRule;
        }

        // Nothing shows what a small number means that is handed on with no name.
        var isPassed = spot.Callee != "" && !Vocabulary.Bounds.IsIn(spot.Callee) && !number.IsInScore;
        var isReturned = spot is { Before: "return", After: ";" };
        var isLookBack = spot.IsItem && number.Name == "" && SyntaxRules.Callees(spot).Take(1).Any(Histories.IsIn);
        return isPassed || isReturned || isLookBack ? Reasons.Code : null;
    }

    /// <summary>Large values that a tuner has touched are never round.</summary>
    private static bool IsSentinel(Candidate number)
    {
        var size = number.Size;
        var isRound = size % Thousand == 0 || (size + 1) % Thousand == 0 || (size - 1) % Thousand == 0;
        var isKing = size >= SmallestKing && size % SmallestKing == 0 && (number.IsCell || size >= SmallestMate);
        var isMate = isRound && size is >= SmallestMate and <= short.MaxValue;
        var isAllOnes = double.IsPow2(size + 1) && (size >= SmallestMask || size == byte.MaxValue)
            && number.Spot.Before is not ("*" or "/" or "+" or "-") && number.Spot.After != "*";

        // A band of move ordering, or two scores packed into one number.
        var isWide = size > short.MaxValue && (double.IsPow2(size) || (size > ushort.MaxValue && number.Name != ""));
        return isKing || isMate || isAllOnes || isWide || (isRound && size >= SmallestBand) || size > int.MaxValue / 2;
    }

    /// <summary>A 2 is tuned where it has a name or goes with a depth. Elsewhere it halves or doubles.</summary>
    private static bool IsTooSmall(Candidate number)
    {
        var spot = number.Spot;
        var isNamed = number.Name != "" && (number.IsCell || spot.Outline.Body(spot.Token) is null);
        var isWithDepth = !spot.IsDivisor && spot.Callee == ""
            && (Vocabulary.Depths.Ends(spot.LeftName) || Vocabulary.Depths.Ends(spot.RightName));
        return number.Size switch
        {
            0 => true,
            1 => !(isNamed && number.Literal.IsReal),
            2 => !isNamed && !isWithDepth && !(number.Literal.IsReal && spot.Callee == ""),
            _ => false,
        };
    }
}
