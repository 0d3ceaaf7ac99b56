using System.Text;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Notation;

/// <summary>A move as UCI spells it, which may or may not be legal.</summary>
internal readonly record struct UciMove(int From, int To, Piece Promotion)
{
    public const int MaxLength = 5;

    public static UciMove Of(Move move, bool chess960) => new(
        move.From, move.IsCastling && !chess960 ? Castling.KingTarget(move.From, move.To) : move.To, move.Promotion);

    public static bool TryParse(ReadOnlySpan<char> text, out UciMove move)
    {
        move = default;
        if (text.Length is not (4 or MaxLength))
        {
            return false;
        }

        var promotion = text.Length == MaxLength ? PieceLetter.Parse(text[4]) : Piece.None;
        move = new UciMove(Square.Parse(text[0], text[1]), Square.Parse(text[2], text[3]), promotion);
        return move.From != Square.None && move.To != Square.None && (text.Length == 4 || promotion != Piece.None);
    }

    public static bool TryParse(ReadOnlySpan<byte> text, out UciMove move)
    {
        move = default;
        Span<char> letters = stackalloc char[MaxLength];
        return Encoding.Latin1.TryGetChars(text, letters, out var length) && TryParse(letters[..length], out move);
    }

    /// <summary>King-takes-rook castling is always understood; the king's two steps only in standard chess.</summary>
    public bool TryResolve(ref readonly Position position, bool chess960, out Move move)
    {
        var to = To;
        if (!chess960 && From == position.King(position.SideToMove) && Square.File(From) == Castling.StandardKingFile
            && Math.Abs(To - From) == 2)
        {
            var rook = Square.At(To > From ? 7 : 0, Square.Rank(From));
            to = position.CastlingRooks.Holds(rook) ? rook : To;
        }

        return new LegalMoves(in position).TryFind(From, to, Promotion, out move);
    }

    public int Write(Span<byte> destination)
    {
        destination[0] = (byte)Square.FileLetter(From);
        destination[1] = (byte)Square.RankDigit(From);
        destination[2] = (byte)Square.FileLetter(To);
        destination[3] = (byte)Square.RankDigit(To);
        if (Promotion == Piece.None)
        {
            return 4;
        }

        destination[4] = (byte)PieceLetter.Lower(Promotion);
        return MaxLength;
    }

    public override string ToString()
    {
        Span<byte> text = stackalloc byte[MaxLength];
        return Encoding.ASCII.GetString(text[..Write(text)]);
    }
}
