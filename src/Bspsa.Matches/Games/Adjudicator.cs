using Bspsa.Chess;

namespace Bspsa.Matches.Games;

/// <summary>A side loses when its own score is −<c>Score</c> or worse for <c>Moves</c> moves in a row.</summary>
internal sealed record ResignRule(int Score, int Moves)
{
    public static readonly ResignRule Fishtest = new(600, 3);
}

/// <summary>
/// From move <c>FromMove</c> on, a game is drawn when both scores have stayed within <c>Score</c> of zero for
/// <c>Moves</c> moves each, with no capture or pawn move.
/// </summary>
internal sealed record DrawRule(int Score, int Moves, int FromMove)
{
    public static readonly DrawRule Fishtest = new(20, 8, 34);
}

/// <summary>Ends one game early by the engines' scores. A move with no score starts the count again.</summary>
internal sealed class Adjudicator(ResignRule? resign, DrawRule? draw)
{
    private readonly int[] _losingMoves = new int[2];
    private int _levelPlies;

    public GameResult? After(Color mover, int? score, int fullMoveNumber, int halfMoveClock)
    {
        ref var losingMoves = ref _losingMoves[(int)mover];
        losingMoves = score <= -resign?.Score ? losingMoves + 1 : 0;
        _levelPlies = halfMoveClock > 0 && score <= draw?.Score && score >= -draw?.Score ? _levelPlies + 1 : 0;
        if (losingMoves >= resign?.Moves)
        {
            return GameEnd.LossFor(mover);
        }

        return _levelPlies >= 2 * draw?.Moves && fullMoveNumber >= draw?.FromMove ? GameResult.Draw : null;
    }
}
