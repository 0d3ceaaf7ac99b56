using Bspsa.Chess.Rules;

namespace Bspsa.SampleEngine;

/// <summary>Scores a position with a few tunable weights. A pawn is always 100, which fixes the scale.</summary>
internal sealed class Evaluation
{
    private const int PawnValue = 100;

    // A side with no more pieces than this, pawns and king apart, is no danger to a king in the open.
    private const int EndgamePieces = 2;

    private const ulong InnerCentre = 0x0000001818000000;
    private const ulong WideCentre = 0x00003C3C3C3C0000;
    private const ulong OffTheEdge = 0x007E7E7E7E7E7E00;

    private readonly Weight _knight = new("KnightValue", 310, 0, 1000);
    private readonly Weight _bishop = new("BishopValue", 330, 0, 1000);
    private readonly Weight _rook = new("RookValue", 500, 0, 1500);
    private readonly Weight _queen = new("QueenValue", 1000, 0, 2500);
    private readonly Weight _mobility = new("Mobility", 3, -50, 100);
    private readonly Weight _passedPawn = new("PassedPawn", 40, -200, 400);
    private readonly Weight _kingShelter = new("KingShelter", 10, -200, 200);
    private readonly Weight _centre = new("Centre", 10, -100, 200);

    public Evaluation() => Weights = [_knight, _bishop, _rook, _queen, _mobility, _passedPawn, _kingShelter, _centre];

    public IReadOnlyList<Weight> Weights { get; }

    /// <summary>Centipawns, for the side to move.</summary>
    public int Score(in Position position) => Score(position, position.SideToMove) - Score(position, position.Opponent);

    public int Value(Piece piece) => piece switch
    {
        Piece.Pawn => PawnValue,
        Piece.Knight => _knight.Value,
        Piece.Bishop => _bishop.Value,
        Piece.Rook => _rook.Value,
        Piece.Queen => _queen.Value,
        _ => 0,
    };

    /// <summary>One point for each piece and each ring that it stands inside.</summary>
    private static int Centrality(ulong pieces) =>
        (pieces & InnerCentre).SquareCount() + (pieces & WideCentre).SquareCount()
            + (pieces & OffTheEdge).SquareCount();

    /// <summary>Quarters of the weight, growing as each passed pawn advances.</summary>
    private static int PassedPawnQuarters(in Position position, Color us)
    {
        var them = us ^ Color.Black;
        var barred = position[them, Piece.Pawn] | Attacks.Pawns(position[them, Piece.Pawn], them);
        for (var shift = 8; shift <= 32; shift *= 2)
        {
            barred |= us == Color.White ? barred >> shift : barred << shift;
        }

        var quarters = 0;
        var passed = position[us, Piece.Pawn] & ~barred;
        while (passed != 0)
        {
            var rank = Square.RelativeRank(passed.Pop(), us);
            quarters += 1 + (rank * (rank - 1) / 3);
        }

        return quarters;
    }

    private int Score(in Position position, Color us)
    {
        var them = us ^ Color.Black;
        var pawns = position[us, Piece.Pawn];
        var safe = ~position[us] & ~Attacks.Pawns(position[them, Piece.Pawn], them);
        var score = (PawnValue * pawns.SquareCount()) + (_passedPawn.Value * PassedPawnQuarters(position, us) / 4);
        for (var piece = Piece.Knight; piece <= Piece.Queen; piece++)
        {
            var squares = position[us, piece];
            while (squares != 0)
            {
                var reach = (Attacks.Of(piece, squares.Pop(), position.Occupied) & safe).SquareCount();
                score += Value(piece) + (_mobility.Value * (piece == Piece.Queen ? reach / 2 : reach));
            }
        }

        var central = pawns | position[us, Piece.Knight] | position[us, Piece.Bishop];
        var king = position.King(us);
        if ((position[them] & ~position[Piece.Pawn] & ~position[Piece.King]).SquareCount() <= EndgamePieces)
        {
            central |= Bitboard.Of(king);
        }
        else if (Square.RelativeRank(king, us) == 0)
        {
            score += _kingShelter.Value * (1 + (Attacks.King(king) & pawns).SquareCount());
        }

        return score + (_centre.Value * Centrality(central));
    }
}
