namespace Bspsa.Builds.Numbers;

/// <summary>Tells by its name and its size whether a number is what a piece is worth.</summary>
internal static class PieceValues
{
    /// <summary>Above a pawn and nearly every bonus, and below a knight, in the units that most engines use.</summary>
    private const int Least = 200;

    private static readonly Vocabulary Pieces = new("knight bishop rook queen");

    private static readonly Vocabulary Tables = new("piece pieces material value values val vals");

    /// <summary>Any other word makes it a bonus or a penalty, as in <c>QueenCheck</c>.</summary>
    private static readonly Vocabulary Qualifiers = new(
        "piece material value val score weight base see mg eg op opening mid middle midgame middlegame end endgame "
        + "game");

    public static bool Includes(Candidate number) =>
        number.Size >= Least && (IsNamedForPiece(number.Name) || (number.IsCell && Tables.IsIn(number.Name)));

    private static bool IsNamedForPiece(string name) =>
        Pieces.IsIn(name) && Vocabulary.Parts(name).TrueForAll(part => Pieces.Has(part) || Qualifiers.Has(part));
}
