namespace Bspsa.Chess.Rules;

/// <summary>Squares are numbered from a1 = 0, along the ranks, to h8 = 63.</summary>
internal static class Square
{
    public const int None = -1;

    public static int At(int file, int rank) => (rank * 8) + file;

    public static int File(int square) => square & 7;

    public static int Rank(int square) => square >> 3;

    /// <summary>The rank counted from the side's own back rank.</summary>
    public static int RelativeRank(int square, Color side) => Rank(square) ^ ((int)side * 7);

    /// <summary>What a pawn's step adds to its square.</summary>
    public static int Forward(Color side) => side == Color.White ? 8 : -8;

    public static char FileLetter(int square) => (char)('a' + File(square));

    public static char RankDigit(int square) => (char)('1' + Rank(square));

    public static int ParseFile(char letter) => (uint)((letter | 0x20) - 'a') < 8 ? (letter | 0x20) - 'a' : None;

    public static int ParseRank(char digit) => (uint)(digit - '1') < 8 ? digit - '1' : None;

    public static int Parse(char letter, char digit) =>
        ParseFile(letter) is >= 0 and var file && ParseRank(digit) is >= 0 and var rank ? At(file, rank) : None;
}
