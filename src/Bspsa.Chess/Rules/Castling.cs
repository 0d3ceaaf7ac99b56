namespace Bspsa.Chess.Rules;

/// <summary>The geometry of castling, which is the same in standard chess and Chess960.</summary>
internal static class Castling
{
    public const int StandardKingFile = FileE;

    private const int FileC = 2;
    private const int FileD = 3;
    private const int FileE = 4;
    private const int FileF = 5;
    private const int FileG = 6;

    public static int KingTarget(int king, int rook) => Square.At(rook > king ? FileG : FileC, Square.Rank(king));

    public static int RookTarget(int king, int rook) => Square.At(rook > king ? FileF : FileD, Square.Rank(king));

    /// <summary>Whether the position has a castling right that standard chess cannot have.</summary>
    public static bool NeedsChess960(in Position position) =>
        NeedsChess960(position, Color.White) || NeedsChess960(position, Color.Black);

    private static bool NeedsChess960(in Position position, Color side)
    {
        var rooks = position.CastlingRooks & position[side];
        var corners = Bitboard.FileA | Bitboard.FileH;
        return rooks != 0 && (Square.File(position.King(side)) != StandardKingFile || (rooks & ~corners) != 0);
    }
}
