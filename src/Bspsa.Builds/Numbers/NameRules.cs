namespace Bspsa.Builds.Numbers;

/// <summary>Leaves a number for its own name, or for the name of the variable that it helps to work out.</summary>
internal static class NameRules
{
    /// <summary>A knight's longest step on a board 16 squares wide.</summary>
    private const int LargestStep = 33;

    private const int LargestPieceCode = 16;

    /// <summary>What the pieces of the start position add up to, in the usual count.</summary>
    private const int FullPhase = 24;

    private const int PawnValue = 100;
    private const int SmallestCeiling = 1024;

    private static readonly Vocabulary Extents = new("max maximum ply plies depth moves move search game legal pv num");
    private static readonly Vocabulary Kinds = new("pawn knight bishop rook queen king white black empty both");
    private static readonly Vocabulary Steps =
        new("steps offsets deltas dirs directions vectors jumps plies cont conthist");
    private static readonly Vocabulary Offsets = new("offset stride");
    private static readonly Vocabulary Phases = new("phase");
    private static readonly Vocabulary Ranges = new("ranges");
    private static readonly Vocabulary Ceilings = new("max limit");

    /// <summary>A bound of scores, or a length of arrays: <c>MAX_PLY</c>, but not <c>RFP_MAX_DEPTH</c>.</summary>
    public static bool IsNameOfBound(string name) => Vocabulary.Sentinels.IsIn(name)
        || (Vocabulary.Parts(name) is [_, _, ..] parts && parts.TrueForAll(Extents.Has) && parts.Contains("max"));

    public static string? WhyLeft(Candidate number)
    {
        var assigned = number.Spot.AssignedName();
        if (Ranges.IsIn(assigned))
        {
            return Reasons.RangeOfRow;
        }

        if (number.Spot.IsWithin(BracketKind.Enum) && !Vocabulary.Worths.IsIn(number.Name))
        {
            return Reasons.Code;
        }

        var outline = number.Spot.Outline;
        var isFullPhase = number.Size == FullPhase && outline.Words(number.Spot.Statement).Any(Phases.IsIn);
        if (isFullPhase || Phases.Ends(assigned) || outline.Functions(number.Spot.Token).Any(Phases.Ends))
        {
            return Reasons.Scale;
        }

        return number.Name == "" ? ByAssigned(number, assigned) : ByOwn(number, number.Name);
    }

    private static string? ByAssigned(Candidate number, string name) => name switch
    {
        _ when Vocabulary.Sentinels.IsIn(name) => Reasons.Sentinel,
        _ when Vocabulary.Heuristics.IsIn(name) => null,
        _ when Vocabulary.Sizes.Ends(name) => Reasons.Index,
        _ when Offsets.Ends(name) && MayBeSquare(number) => Reasons.Offset,
        _ when Vocabulary.Codes.Ends(name) => Reasons.Code,
        _ when Vocabulary.Chores.IsIn(name) => Reasons.Chore,
        _ when Vocabulary.Board.Ends(name) && MayBeSquare(number) => Reasons.Board,
        _ => null,
    };

    private static string? ByOwn(Candidate number, string name)
    {
        var isHeuristic = Vocabulary.Worths.IsIn(name) || Vocabulary.Heuristics.IsIn(name) || number.IsInScore;
        var isWhole = !number.Literal.IsReal;
        var isPowerOfTwo = number.Row is null && number.Size >= SmallestCeiling && double.IsPow2(number.Size);
        return name switch
        {
            _ when IsNameOfBound(name) => Reasons.Sentinel,
            _ when Vocabulary.ChessRules.IsIn(name) && number.Size is 3 or 50 or 99 or 100 => Reasons.ChessRule,
            _ when Vocabulary.Sizes.Ends(name) && !Vocabulary.Heuristics.IsIn(name) => Reasons.Index,
            _ when Vocabulary.Codes.Ends(name) => Reasons.Code,
            _ when Vocabulary.Chores.IsIn(name) || Vocabulary.Output.IsIn(name) => Reasons.Chore,
            _ when Ceilings.IsIn(name) && isPowerOfTwo => Reasons.Limit,
            _ when Steps.IsIn(name) && number.IsCell && isWhole && number.Size <= LargestStep => Reasons.Offset,
            _ when Phases.IsIn(name) && MayBeSquare(number) => Reasons.Scale,
            _ when isHeuristic => null,
            _ when Vocabulary.Sizes.IsIn(name) => Reasons.Index,
            _ when Vocabulary.Codes.IsIn(name) => Reasons.Code,
            _ when Vocabulary.Settings.IsIn(name) || (Vocabulary.Clocks.Ends(name) && isWhole) => Reasons.Limit,
            _ when MayBeSquare(number) && IsOfBoard(number, name) => Reasons.Board,
            _ when isWhole && number.Size <= LargestPieceCode && Kinds.Ends(name) => Reasons.Board,
            _ => null,
        };
    }

    /// <summary>A <c>pieceSquareTable</c> holds scores, and <c>rookSquares</c> does not.</summary>
    private static bool IsOfBoard(Candidate number, string name) =>
        number.IsCell ? Vocabulary.Board.Ends(name) : Vocabulary.Board.IsIn(name) || IsSquare(name);

    private static bool IsSquare(string name) => name.ToUpperInvariant() is [>= 'A' and <= 'H', >= '1' and <= '8'];

    private static bool MayBeSquare(Candidate number) =>
        !number.Literal.IsReal && number.Size <= MeaningRules.LargestSquare && number.Size != PawnValue;
}
