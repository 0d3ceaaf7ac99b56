namespace Bspsa.Chess;

internal enum GameResult
{
    WhiteWins,
    Draw,
    BlackWins,
}
