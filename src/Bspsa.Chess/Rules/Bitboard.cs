using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bspsa.Chess.Rules;

/// <summary>Sets of squares, one bit a square.</summary>
internal static class Bitboard
{
    public const ulong All = ulong.MaxValue;
    public const ulong FileA = 0x0101010101010101;
    public const ulong FileH = FileA << 7;
    public const ulong BackRanks = 0xFF000000000000FF;
    public const ulong DarkSquares = 0xAA55AA55AA55AA55;

    public static ulong Of(int square) => 1UL << square;

    public static ulong File(int file) => FileA << file;

    public static ulong Rank(int rank) => 0xFFUL << (rank * 8);

    public static ulong BackRank(Color side) => Rank((int)side * 7);

    /// <summary>The squares numbered from one square to the other, both included.</summary>
    public static ulong Range(int one, int other) => (2UL << Math.Max(one, other)) - (1UL << Math.Min(one, other));

    public static bool Holds(this ulong squares, int square) => ((squares >> square) & 1) != 0;

    public static int SquareCount(this ulong squares) => BitOperations.PopCount(squares);

    public static int Lowest(this ulong squares) => BitOperations.TrailingZeroCount(squares);

    public static int Highest(this ulong squares) => BitOperations.Log2(squares);

    /// <summary>Removes the first square and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pop(ref this ulong squares)
    {
        var square = squares.Lowest();
        squares &= squares - 1;
        return square;
    }
}
