using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Notation;

/// <summary>Positions as text: FEN, X-FEN, Shredder-FEN and EPD.</summary>
internal static class Fen
{
    public const string Standard = "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w KQkq - 0 1";

    private const int MaxCounter = 99_999;
    private const string BadBoard = "the board must be 8 ranks of 8 squares, written with pnbrqk, PNBRQK and 1 to 8";
    private const string BadCounter = "a move counter must be a whole number from 0 to 99999";

    public static Position Parse(string text) => TryParse(text, out var position, out var fault)
        ? position
        : throw new FormatException($"'{Excerpt.Of(text)}' is not a legal position: {fault}");

    /// <summary>Reads and validates a position without allocating. The counters may be absent or EPD opcodes.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Position position, [NotNullWhen(false)] out string? fault)
    {
        position = new Position();
        var fields = new Fields(text);
        fault = ReadBoard(ref fields, ref position);
        var isDelimited = fields.Rest is [var separator, ..] && !Fields.IsBlank(separator);
        fault ??= ReadSide(fields.Next(), ref position)
            ?? CheckPieces(position)
            ?? ReadCastling(fields.Next(), ref position)
            ?? ReadEnPassant(fields.Next(), ref position)
            ?? ReadCounters(ref fields, isDelimited, ref position)
            ?? ReadOpcodes(fields.Rest, ref position);
        return fault is null;
    }

    /// <summary>Castling rights are the rooks' file letters in Chess960, and KQkq otherwise.</summary>
    public static string Write(in Position position, bool chess960)
    {
        var text = new StringBuilder(96);
        FenBoard.Append(text, position);
        text.Append(position.SideToMove == Color.White ? " w " : " b ");
        AppendCastling(text, position, Color.White, chess960);
        AppendCastling(text, position, Color.Black, chess960);
        text.Append(position.CastlingRooks == 0 ? "- " : " ");
        var passed = position.EnPassant;
        text.Append(passed == Square.None ? "-" : $"{Square.FileLetter(passed)}{Square.RankDigit(passed)}");
        text.Append(CultureInfo.InvariantCulture, $" {position.HalfMoveClock} {position.FullMoveNumber}");
        return text.ToString();
    }

    private static void AppendCastling(StringBuilder text, in Position position, Color side, bool chess960)
    {
        var rooks = position.CastlingRooks & position[side];
        while (rooks != 0)
        {
            var rook = rooks.Highest();
            rooks ^= Bitboard.Of(rook);
            var wing = rook > position.King(side) ? 'k' : 'q';
            var letter = chess960 ? Square.FileLetter(rook) : wing;
            text.Append(side == Color.White ? char.ToUpperInvariant(letter) : letter);
        }
    }

    private static string? ReadBoard(ref Fields fields, ref Position position)
    {
        fields.SkipSeparators();
        var length = FenBoard.Read(fields.Rest, ref position);
        fields.Rest = fields.Rest[length..];
        return length > 0 && (fields.Rest.IsEmpty || Fields.IsSeparator(fields.Rest[0])) ? null : BadBoard;
    }

    private static string? ReadSide(ReadOnlySpan<char> field, ref Position position)
    {
        position.SideToMove = field is "b" or "B" ? Color.Black : Color.White;
        return field is "w" or "W" or "b" or "B" ? null : "the side to move must be w or b";
    }

    private static string? CheckPieces(in Position position)
    {
        var white = position[Color.White];
        var black = position[Color.Black];
        var kings = position[Piece.King];
        var pawns = position[Piece.Pawn];
        if ((white & kings).SquareCount() != 1 || (black & kings).SquareCount() != 1)
        {
            return "each side must have one king";
        }

        if (white.SquareCount() > 16 || black.SquareCount() > 16)
        {
            return "a side has more than 16 pieces";
        }

        if ((white & pawns).SquareCount() > 8 || (black & pawns).SquareCount() > 8)
        {
            return "a side has more than 8 pawns";
        }

        if ((pawns & Bitboard.BackRanks) != 0)
        {
            return "a pawn is on the first or last rank";
        }

        if (position.Attackers(position.King(position.Opponent), position.SideToMove, position.Occupied) != 0)
        {
            return "the side that is not to move is in check";
        }

        return position.Checkers.SquareCount() > 2 ? "the king is in check from more than two pieces" : null;
    }

    private static string? ReadCastling(ReadOnlySpan<char> field, ref Position position)
    {
        if (field is "-")
        {
            return null;
        }

        foreach (var letter in field)
        {
            var side = char.IsAsciiLetterUpper(letter) ? Color.White : Color.Black;
            var king = position.King(side);
            var rooks = position[side, Piece.Rook] & Bitboard.BackRank(side);
            var queenSide = Bitboard.Of(king) - 1;
            var file = Square.ParseFile(letter);
            if (file == Square.None && letter is not ('K' or 'k' or 'Q' or 'q'))
            {
                return "castling rights must be -, letters from KQkq, or the rooks' files";
            }

            // K and Q mean the outermost rook on that wing.
            rooks &= letter switch
            {
                'Q' or 'q' => queenSide,
                'K' or 'k' => ~queenSide,
                _ => Bitboard.File(file),
            };
            if (rooks == 0 || !Bitboard.BackRank(side).Holds(king))
            {
                return "a castling right has no king and rook on the back rank to match it";
            }

            var rook = rooks.Highest() > king ? rooks.Highest() : rooks.Lowest();
            var wing = Bitboard.BackRank(side) & (rook > king ? ~queenSide : queenSide);
            if ((position.CastlingRooks & wing & ~Bitboard.Of(rook)) != 0)
            {
                return "a side has two castling rights on one wing";
            }

            position.CastlingRooks |= Bitboard.Of(rook);
        }

        return field.IsEmpty ? "the castling rights are missing" : null;
    }

    private static string? ReadEnPassant(ReadOnlySpan<char> field, ref Position position)
    {
        if (field is "-")
        {
            return null;
        }

        if (field.Length != 2 || Square.Parse(field[0], field[1]) is not (>= 0 and var square))
        {
            return "the en passant field must be - or a square";
        }

        var forward = Square.Forward(position.SideToMove);
        if (Square.RelativeRank(square, position.SideToMove) != 5
            || !position[position.Opponent, Piece.Pawn].Holds(square - forward)
            || position.Occupied.Holds(square) || position.Occupied.Holds(square + forward))
        {
            return "no pawn has just passed over the en passant square";
        }

        position.OfferEnPassant(square);
        return null;
    }

    private static string? ReadCounters(ref Fields fields, bool isDelimited, ref Position position)
    {
        for (var counter = 0; counter < 2; counter++)
        {
            // After fields separated by spaces, a semicolon or comma starts another column, such as a score.
            var isLastField = !isDelimited && fields.Rest.TrimStart(" \t\"") is [var next, ..]
                && Fields.IsDelimiter(next);
            var ahead = fields;
            var field = ahead.Next();
            if (isLastField || field is not [(>= '0' and <= '9') or '-', ..] || field is "-")
            {
                break;
            }

            if (!TrySetCounter(field, isClock: counter == 0, ref position))
            {
                return BadCounter;
            }

            fields = ahead;
        }

        return null;
    }

    private static string? ReadOpcodes(ReadOnlySpan<char> text, ref Position position)
    {
        // A quote before an opcode encloses the FEN's cell, not an operand.
        const string BeforeOpcode = " \t\"";
        text = text.TrimStart(BeforeOpcode);
        while (!text.IsEmpty)
        {
            var length = OperationLength(text);
            var operation = new Fields(text[..length]);
            var opcode = operation.Next();
            var isClock = opcode.Equals("hmvc", StringComparison.OrdinalIgnoreCase);
            if ((isClock || opcode.Equals("fmvn", StringComparison.OrdinalIgnoreCase))
                && !TrySetCounter(operation.Next(), isClock, ref position))
            {
                return BadCounter;
            }

            if (opcode.Equals("moves", StringComparison.OrdinalIgnoreCase))
            {
                return "moves cannot follow the position; give the final position, or use PGN";
            }

            text = text[Math.Min(length + 1, text.Length)..].TrimStart(BeforeOpcode);
        }

        return null;
    }

    /// <summary>Up to the first semicolon that is not in quotes.</summary>
    private static int OperationLength(ReadOnlySpan<char> text)
    {
        var isQuoted = false;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '"')
            {
                isQuoted = !isQuoted;
            }
            else if (text[i] == ';' && !isQuoted)
            {
                return i;
            }
        }

        return text.Length;
    }

    private static bool TrySetCounter(ReadOnlySpan<char> field, bool isClock, ref Position position)
    {
        if (!int.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out var value) || value > MaxCounter)
        {
            return false;
        }

        if (isClock)
        {
            position.HalfMoveClock = value;
        }
        else
        {
            // Many tools write move 0.
            position.FullMoveNumber = Math.Max(value, 1);
        }

        return true;
    }
}
