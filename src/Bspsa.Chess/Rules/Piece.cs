namespace Bspsa.Chess;

internal enum Piece
{
    Pawn,
    Knight,
    Bishop,
    Rook,
    Queen,
    King,
    None,
}
