using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Notation;

internal static class PieceLetter
{
    private const string Letters = "pnbrqk";

    public static char Upper(Piece piece) => char.ToUpperInvariant(Lower(piece));

    public static char Lower(Piece piece) => Letters[(int)piece];

    /// <summary>Reads either case; anything else is <see cref="Piece.None"/>.</summary>
    public static Piece Parse(char letter) =>
        Letters.IndexOf((char)(letter | 0x20)) is >= 0 and var piece ? (Piece)piece : Piece.None;
}
