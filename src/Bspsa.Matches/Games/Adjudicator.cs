using Bspsa.Chess;
using Bspsa.Chess.Rules;

namespace Bspsa.Matches.Games;

/// <summary>A side loses when its own score is −<c>Score</c> or worse for <c>Moves</c> moves in a row.</summary>
internal sealed record ResignRule(int Score, int Moves)
{
    public static readonly ResignRule Fishtest = new(600, 3);
}

/// <summary>
/// Once <c>FromMove</c> moves are complete, a game is drawn when both scores have stayed within <c>Score</c> of zero
/// for <c>Moves</c> moves each. A capture or a pawn move is the first ply of a new count.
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

    /// <summary>That of the move before, and so the opponent's.</summary>
    private int? _lastScore;

    /// <summary>The counters are those of the position after the move.</summary>
    public GameResult? After(Color mover, int? score, int fullMoveNumber, int halfMoveClock)
    {
        ref var losingMoves = ref _losingMoves[(int)mover];
        losingMoves = score <= -resign?.Score ? losingMoves + 1 : 0;
        var isLevel = score <= draw?.Score && score >= -draw?.Score;
        if (halfMoveClock == 0)
        {
            _levelPlies = 0;
        }

        _levelPlies = isLevel ? _levelPlies + 1 : 0;
        // If both sides say that they are behind, one of them is wrong, or gives its scores from White's side.
        var isContradicted = _lastScore < 0;
        _lastScore = score;
        if (losingMoves >= resign?.Moves && !isContradicted)
        {
            return GameEnd.LossFor(mover);
        }

        return _levelPlies >= 2 * draw?.Moves && fullMoveNumber > draw?.FromMove ? GameResult.Draw : null;
    }
}
