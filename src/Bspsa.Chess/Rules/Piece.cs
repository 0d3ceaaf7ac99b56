namespace Bspsa.Chess.Rules;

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
