using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Openings;

/// <summary>A small search of captures, enough to tell that a move gives nothing away at once.</summary>
internal static class Tactics
{
    private const int Depth = 6;

    private static ReadOnlySpan<int> Values => [1, 3, 3, 5, 9, 0, 0];

    /// <summary>Whether the side to move comes out ahead in material by a series of captures.</summary>
    public static bool WinsMaterial(ref readonly Position position) => Reaches(in position, goal: 1, Depth);

    public static bool MatesInOne(ref readonly Position position)
    {
        foreach (var move in new LegalMoves(in position).List(stackalloc Move[LegalMoves.Capacity]))
        {
            var next = position.After(move);
            if (next.Checkers != 0 && !new LegalMoves(in next).Any())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The lead of the side to move, in pawns.</summary>
    public static int Balance(in Position position)
    {
        var balance = 0;
        for (var piece = Piece.Pawn; piece < Piece.King; piece++)
        {
            var ours = position[position.SideToMove, piece].SquareCount();
            var theirs = position[position.Opponent, piece].SquareCount();
            balance += Values[(int)piece] * (ours - theirs);
        }

        return balance;
    }

    private static bool Reaches(ref readonly Position position, int goal, int depth)
    {
        var shortfall = goal - Balance(position);
        if (shortfall <= 0 || depth == 0)
        {
            return shortfall <= 0;
        }

        var captures = new LegalMoves(in position).List(
            stackalloc Move[LegalMoves.Capacity], position[position.Opponent]);
        foreach (var capture in captures)
        {
            var next = position.After(capture);
            if (!Reaches(in next, 1 - goal, depth - 1))
            {
                return true;
            }
        }

        return false;
    }
}
