using Bspsa.Chess.Notation;
using Bspsa.Chess.Rules;

namespace Bspsa.TestEngine;

/// <summary>Chooses between the greediest move and a random one, by the position alone.</summary>
internal sealed class Board
{
    private static readonly (Piece Piece, int Worth)[] Worths =
        [(Piece.Pawn, 100), (Piece.Knight, 300), (Piece.Bishop, 300), (Piece.Rook, 500), (Piece.Queen, 900)];

    private Position _position;
    private int _plies;

    public int Score => Material(_position);

    public void Set(string fen, ReadOnlySpan<string> moves)
    {
        _position = Fen.Parse(fen);
        _plies = moves.Length;
        foreach (var text in moves)
        {
            if (!UciMove.TryParse(text, out var uci) || !uci.TryResolve(in _position, false, out var move))
            {
                throw new InvalidDataException($"The move {text} is not legal.");
            }

            _position.Play(move);
        }
    }

    /// <summary>Greedy in <paramref name="skill"/> positions out of 100.</summary>
    public string Choose(double skill)
    {
        var moves = new LegalMoves(in _position).List(new Move[LegalMoves.Capacity]);
        var dice = new Random((int)(((_position.Occupied + (ulong)_plies) * 0x9E3779B97F4A7C15) >> 33));
        var chosen = moves[dice.Next(moves.Length)];
        if (dice.Next(100) < skill)
        {
            foreach (var move in moves)
            {
                chosen = Material(_position.After(move)) < Material(_position.After(chosen)) ? move : chosen;
            }
        }

        return UciMove.Of(chosen, chess960: false).ToString();
    }

    private static int Material(in Position position)
    {
        var total = 0;
        foreach (var (piece, worth) in Worths)
        {
            total += worth * ((int)ulong.PopCount(position[position.SideToMove, piece])
                - (int)ulong.PopCount(position[position.Opponent, piece]));
        }

        return total;
    }
}
