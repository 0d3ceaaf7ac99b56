namespace Bspsa.Chess.Rules;

/// <summary>The geometry of castling, which is the same in standard chess and Chess960.</summary>
internal static class Castling
{
    public static int KingTarget(int king, int rook) => Square.At(rook > king ? 6 : 2, Square.Rank(king));

    public static int RookTarget(int king, int rook) => Square.At(rook > king ? 5 : 3, Square.Rank(king));

    /// <summary>Whether the position has a castling right that standard chess cannot have.</summary>
    public static bool NeedsChess960(in Position position) =>
        NeedsChess960(position, Color.White) || NeedsChess960(position, Color.Black);

    private static bool NeedsChess960(in Position position, Color side)
    {
        var rooks = position.CastlingRooks & position[side];
        return rooks != 0
            && (Square.File(position.King(side)) != 4 || (rooks & ~(Bitboard.FileA | Bitboard.FileH)) != 0);
    }
}
