namespace Bspsa.Chess.Rules;

internal enum Color
{
    White,
    Black,
}
