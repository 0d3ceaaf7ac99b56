namespace Bspsa.Chess;

internal enum Color
{
    White,
    Black,
}
