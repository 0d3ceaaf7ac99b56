using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Openings;

/// <summary>The start positions of Chess960, by Scharnagl's numbers: 518 is standard chess.</summary>
internal static class Chess960Start
{
    public const int Count = 960;

    /// <summary>Different numbers for the two sides give double Chess960.</summary>
    public static Position Of(int white, int black)
    {
        var position = new Position();
        Place(ref position, Color.White, white);
        Place(ref position, Color.Black, black);
        position.CastlingRooks = position[Piece.Rook];
        return position;
    }

    private static void Place(ref Position position, Color side, int number)
    {
        // Each piece takes the nth empty file; the bishops go first, while all the files of their colour are empty.
        var light = (number % 4 * 2) + 1;
        var dark = number / 4 % 4 * 2;
        var knights = number / 96;
        ReadOnlySpan<(Piece Piece, int Nth)> order =
        [
            (Piece.Bishop, Math.Max(light, dark)), (Piece.Bishop, Math.Min(light, dark)),
            (Piece.Queen, number / 16 % 6),
            (Piece.Knight, "1234234344"[knights] - '0'), (Piece.Knight, "0000111223"[knights] - '0'),
            (Piece.Rook, 0), (Piece.King, 0), (Piece.Rook, 0),
        ];
        foreach (var (piece, nth) in order)
        {
            var empty = Bitboard.BackRank(side) & ~position.Occupied;
            for (var passed = 0; passed < nth; passed++)
            {
                empty.Pop();
            }

            position.Toggle(side, piece, empty.Lowest());
            position.Toggle(side, Piece.Pawn, empty.Lowest() + Square.Forward(side));
        }
    }
}
