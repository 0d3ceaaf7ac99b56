namespace Bspsa.Chess;

internal static class PieceLetter
{
    // The piece for each letter from a to z, as a table because reading a book does little else.
    private static ReadOnlySpan<byte> Pieces => "62666666665661604366666666"u8;

    public static char Upper(Piece piece) => "PNBRQK"[(int)piece];

    public static char Lower(Piece piece) => "pnbrqk"[(int)piece];

    /// <summary>Reads either case; anything else is <see cref="Piece.None"/>.</summary>
    public static Piece Parse(char letter) =>
        char.IsAsciiLetter(letter) ? (Piece)(Pieces[(letter | 0x20) - 'a'] - '0') : Piece.None;
}
