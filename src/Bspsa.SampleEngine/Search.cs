using System.Diagnostics;
using System.Runtime.CompilerServices;
using Bspsa.Chess.Rules;

namespace Bspsa.SampleEngine;

/// <summary>Iterative alpha-beta with quiescence. Searches share nothing, so they repeat exactly.</summary>
internal sealed class Search(PositionHistory history, Evaluation evaluation, Commands commands)
{
    private const int Mate = 1_000_000;
    private const int MaxPly = PositionHistory.MaxUndo;
    private const int MaxDepth = 64;
    private const int NodesBetweenClockChecks = 128;
    private const int NodesBetweenPolls = 8192;

    // How much a capture might gain beyond its victim's value.
    private const int CaptureMargin = 150;

    private readonly Move[] _moves = new Move[MaxPly * LegalMoves.Capacity];

    // The last move to be best at each ply, which is tried first there.
    private readonly Move[] _best = new Move[MaxPly];
    private readonly Stopwatch _clock = new();
    private SearchLimits _limits = new(null, null, null);
    private long _nodes;
    private bool _isStopped;

    /// <summary>Returns the best move, or null if there is no legal one.</summary>
    public Move? Run(SearchLimits limits, Action<SearchReport> report)
    {
        _limits = limits;
        _nodes = 0;
        _isStopped = false;
        _clock.Restart();
        Array.Clear(_best);
        var moves = new LegalMoves(in history.Current).List(_moves);
        Move? best = moves.IsEmpty ? null : moves[0];
        for (var depth = 1; best is not null && depth <= Math.Clamp(limits.Depth ?? MaxDepth, 1, MaxDepth); depth++)
        {
            var score = AlphaBeta(depth, ply: 0, -Mate, Mate);

            // An unfinished pass began with the last best move, so whatever it prefers is at least as good.
            best = _best[0] == default ? best : _best[0];
            if (_isStopped)
            {
                break;
            }

            var plies = Mate - Math.Abs(score);
            int? mateIn = plies <= MaxPly ? Math.Sign(score) * ((plies + 1) / 2) : null;
            report(new SearchReport(depth, score, mateIn, _nodes, _clock.ElapsedMilliseconds, best.Value));
        }

        if (limits.IsInfinite && !_isStopped)
        {
            commands.WaitForStop();
        }

        return best;
    }

    private int AlphaBeta(int depth, int ply, int alpha, int beta)
    {
        ref readonly var position = ref history.Current;
        if (CountNode() || (ply > 0 && IsDrawn()))
        {
            return 0;
        }

        if (ply == MaxPly)
        {
            return evaluation.Score(position);
        }

        // Past the depth, only captures are searched, and the side to move may decline them unless it is in check.
        var isQuiescent = depth <= 0 && position.Checkers == 0;
        var standing = isQuiescent ? evaluation.Score(position) : -Mate;
        if (standing >= beta)
        {
            return standing;
        }

        alpha = Math.Max(alpha, standing);
        var legal = new LegalMoves(in position);
        var moves = legal.List(
            _moves.AsSpan(ply * LegalMoves.Capacity), isQuiescent ? position[position.Opponent] : Bitboard.All);
        if (moves.IsEmpty && !(isQuiescent && legal.Any()))
        {
            return legal.InCheck ? ply - Mate : 0;
        }

        Order(moves, position, _best[ply]);
        foreach (var move in moves)
        {
            if (isQuiescent && IsFutile(position, move, alpha - standing))
            {
                continue;
            }

            history.Play(move);
            var score = -AlphaBeta(depth - 1, ply + 1, -beta, -alpha);
            history.Undo();
            if (!_isStopped && score > alpha)
            {
                alpha = score;
                _best[ply] = move;
            }

            if (_isStopped || alpha >= beta)
            {
                break;
            }
        }

        return alpha;
    }

    /// <summary>Puts the favourite first, then captures of the largest pieces by the smallest.</summary>
    private static void Order(Span<Move> moves, in Position position, Move favourite)
    {
        Span<int> ranks = stackalloc int[moves.Length];
        for (var i = 0; i < moves.Length; i++)
        {
            var move = moves[i];
            var rank = move == favourite ? int.MaxValue : CaptureRank(position, move);
            var place = i;
            while (place > 0 && ranks[place - 1] < rank)
            {
                moves[place] = moves[place - 1];
                ranks[place] = ranks[place - 1];
                place--;
            }

            moves[place] = move;
            ranks[place] = rank;
        }
    }

    /// <summary>0 for a move that takes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CaptureRank(in Position position, Move move)
    {
        // More than the kinds of piece, so that the victim counts before the attacker.
        const int VictimWeight = 8;
        return position[position.Opponent].Holds(move.To)
            ? (VictimWeight * ((int)position.PieceAt(move.To) + 1)) - (int)position.PieceAt(move.From)
            : 0;
    }

    /// <summary>A capture too small to matter, or one that gives up a piece for a lesser, defended one.</summary>
    private bool IsFutile(in Position position, Move capture, int needed)
    {
        var gain = evaluation.Value(position.PieceAt(capture.To));
        return capture.Promotion == Piece.None
            && (gain + CaptureMargin < needed
                || (gain + CaptureMargin < evaluation.Value(position.PieceAt(capture.From))
                    && position.Attackers(capture.To, position.Opponent, position.Occupied) != 0));
    }

    // One repetition is enough: a side that chose it once would choose it again.
    private bool IsDrawn() => history.Current.HalfMoveClock >= PositionHistory.FiftyMovePlies
        ? history.Ending != Ending.Checkmate
        : history.Current.HasInsufficientMaterial || history.EarlierOccurrences() > 0;

    /// <summary>Returns whether the search must end.</summary>
    private bool CountNode()
    {
        _nodes++;
        _isStopped = _nodes > _limits.Nodes
            || (_nodes % NodesBetweenClockChecks == 0 && _clock.ElapsedMilliseconds >= _limits.Milliseconds)
            || (_nodes % NodesBetweenPolls == 0 && commands.PollStop());
        return _isStopped;
    }
}
