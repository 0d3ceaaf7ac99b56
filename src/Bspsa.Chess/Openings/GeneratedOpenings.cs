using Bspsa.Chess.Notation;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Openings;

/// <summary>Openings for a tune with no book: a few developing moves that leave the material level and safe.</summary>
internal sealed class GeneratedOpenings(bool chess960) : IOpenings
{
    private const int Plies = 8;

    private static readonly Position StandardStart = Fen.Parse(Fen.Standard);

    // How much a pawn's first move is wanted, and how good a knight is on the third rank, by file.
    private static ReadOnlySpan<int> SingleSteps => [3, 5, 8, 14, 14, 0, 6, 3];

    private static ReadOnlySpan<int> DoubleSteps => [1, 1, 14, 24, 24, 2, 0, 1];

    private static ReadOnlySpan<int> KnightPosts => [1, 8, 20, 12, 12, 20, 8, 1];

    public Opening Pick(ulong seed, long number)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(number);
        var random = new Mixer(seed, number);
        var moves = new string[Plies];

        // Nearly every attempt succeeds.
        while (true)
        {
            var start = chess960
                ? Chess960Start.Of(random.Next(Chess960Start.Count), random.Next(Chess960Start.Count))
                : StandardStart;
            if (TryPlayOut(start, ref random, moves))
            {
                return new Opening(Fen.Write(start, chess960), moves);
            }
        }
    }

    private static bool TryPlayOut(Position position, ref Mixer random, string[] moves)
    {
        for (var ply = 0; ply < moves.Length; ply++)
        {
            if (!TryChoose(in position, ref random, out var move))
            {
                return false;
            }

            moves[ply] = move.ToString();
            position.Play(move);
        }

        // The side to move must have a safe move too, or it is about to lose something.
        return Tactics.Balance(position) == 0 && position.Checkers == 0 && !Tactics.MatesInOne(in position)
            && TryChoose(in position, ref random, out _);
    }

    private static bool TryChoose(ref readonly Position position, ref Mixer random, out Move move)
    {
        var moves = new LegalMoves(in position).List(stackalloc Move[LegalMoves.Capacity]);
        Span<int> weights = stackalloc int[moves.Length];
        var total = 0;
        for (var i = 0; i < moves.Length; i++)
        {
            weights[i] = Weight(position, moves[i]);
            total += weights[i];
        }

        while (total > 0)
        {
            var chosen = 0;
            var draw = random.Next(total);
            while (draw >= weights[chosen])
            {
                draw -= weights[chosen];
                chosen++;
            }

            move = moves[chosen];
            var next = position.After(move);
            if (!Tactics.WinsMaterial(in next))
            {
                return true;
            }

            total -= weights[chosen];
            weights[chosen] = 0;
        }

        move = default;
        return false;
    }

    private static int Weight(in Position position, Move move)
    {
        var from = Square.RelativeRank(move.From, position.SideToMove);
        var to = Square.RelativeRank(move.To, position.SideToMove);
        var file = Square.File(move.To);
        return position.PieceAt(move.From) switch
        {
            _ when move.IsCastling => 20,
            _ when position.CapturedBy(move) != Piece.None => 12,
            Piece.Pawn when from == 1 => to == 2 ? SingleSteps[file] : DoubleSteps[file],
            Piece.Pawn => file is >= 2 and <= 4 ? 2 : 0,
            Piece.Knight when from == 0 => to == 2 ? KnightPosts[file] : KnightPosts[file] / 2,
            Piece.Bishop when from == 0 => file is 0 or 7 ? 0 : 8,
            Piece.Knight or Piece.Bishop => to > from ? 1 : 0,
            Piece.Queen => from == 0 && to == 1 ? 1 : 0,
            _ => 0,
        };
    }
}
