using System.Runtime.CompilerServices;

namespace Bspsa.Chess.Rules;

/// <summary>The squares that pieces attack. The tables are tiny, so they cost nothing at start-up.</summary>
internal static class Attacks
{
    private static readonly ulong[] Knights = Table(1, [(1, 2), (2, 1), (2, -1), (1, -2)]);
    private static readonly ulong[] Kings = Table(1, [(0, 1), (1, 1), (1, 0), (1, -1)]);
    private static readonly ulong[] Files = Table(7, [(0, 1)]);
    private static readonly ulong[] Ranks = Table(7, [(1, 0)]);
    private static readonly ulong[] Diagonals = Table(7, [(1, 1)]);
    private static readonly ulong[] AntiDiagonals = Table(7, [(1, -1)]);

    public static ulong Pawns(ulong pawns, Color side)
    {
        var beside = ((pawns & ~Bitboard.FileA) >> 1) | ((pawns & ~Bitboard.FileH) << 1);
        return side == Color.White ? beside << 8 : beside >> 8;
    }

    public static ulong Knight(int square) => Knights[square];

    public static ulong King(int square) => Kings[square];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bishop(int square, ulong occupied) =>
        Slide(square, Diagonals[square], occupied) | Slide(square, AntiDiagonals[square], occupied);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Rook(int square, ulong occupied) =>
        Slide(square, Files[square], occupied) | Slide(square, Ranks[square], occupied);

    /// <summary>The attacks of any piece but a pawn.</summary>
    public static ulong Of(Piece piece, int square, ulong occupied) => piece switch
    {
        Piece.Knight => Knight(square),
        Piece.Bishop => Bishop(square, occupied),
        Piece.Rook => Rook(square, occupied),
        Piece.Queen => Bishop(square, occupied) | Rook(square, occupied),
        _ => King(square),
    };

    /// <summary>The line from edge to edge through both squares, less the first; empty if there is none.</summary>
    public static ulong Line(int from, int through) => through switch
    {
        _ when Files[from].Holds(through) => Files[from],
        _ when Ranks[from].Holds(through) => Ranks[from],
        _ when Diagonals[from].Holds(through) => Diagonals[from],
        _ when AntiDiagonals[from].Holds(through) => AntiDiagonals[from],
        _ => 0,
    };

    public static ulong Between(int one, int other) =>
        Line(one, other) & Bitboard.Range(one, other) & ~Bitboard.Of(other);

    // Taking the nearest blocker below from the blockers above borrows through exactly the squares in reach.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Slide(int square, ulong line, ulong occupied)
    {
        var blockers = line & occupied;
        var below = blockers & (Bitboard.Of(square) - 1);
        var above = blockers ^ below;
        return line & (above ^ (above - Bitboard.Of((below | 1).Highest())));
    }

    private static ulong[] Table(int reach, ReadOnlySpan<(int File, int Rank)> steps)
    {
        var table = new ulong[64];
        for (var square = 0; square < 64; square++)
        {
            foreach (var step in steps)
            {
                for (var distance = -reach; distance <= reach; distance++)
                {
                    var file = Square.File(square) + (step.File * distance);
                    var rank = Square.Rank(square) + (step.Rank * distance);
                    if (distance != 0 && (uint)file < 8 && (uint)rank < 8)
                    {
                        table[square] |= Bitboard.Of(Square.At(file, rank));
                    }
                }
            }
        }

        return table;
    }
}
