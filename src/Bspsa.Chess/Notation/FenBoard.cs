using System.Buffers.Binary;
using System.Text;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Notation;

/// <summary>The first field of a FEN, which places the pieces.</summary>
internal static class FenBoard
{
    // A symbol's kind is its place in this string, except that every digit is a Gap.
    private const string Symbols = "PNBRQKpnbrqk/";
    private const int FirstBlack = 6;
    private const int Slash = 12;
    private const int Gap = 13;
    private const int Unknown = 14;

    private static readonly (byte Kind, byte Width)[] Meanings = [.. Enumerable.Range(0, 128).Select(Meaning)];

    /// <summary>Reads the board that the text starts with, and returns its length; 0 if it is malformed.</summary>
    public static int Read(ReadOnlySpan<char> text, ref Position position)
    {
        // Loading a book is mostly this loop. Symbols come in no order that a processor could predict, so it treats
        // them all alike: each marks the square where it stands, and slashes are checked at the end.
        Span<ulong> marks = stackalloc ulong[Unknown];
        var length = 0;
        var square = 0;
        while (length < text.Length && text[length] < Meanings.Length)
        {
            var (kind, width) = Meanings[text[length]];
            if (kind == Unknown)
            {
                break;
            }

            marks[kind] |= Bitboard.Of(square);
            square += width;
            length++;
        }

        if (square != 64 || marks[Slash] != Bitboard.FileA - 1 || text[..length].Count('/') != 7)
        {
            return 0;
        }

        for (var piece = Piece.Pawn; piece <= Piece.King; piece++)
        {
            // The text starts at the eighth rank.
            position.Toggle(Color.White, piece, BinaryPrimitives.ReverseEndianness(marks[(int)piece]));
            position.Toggle(Color.Black, piece, BinaryPrimitives.ReverseEndianness(marks[FirstBlack + (int)piece]));
        }

        return length;
    }

    public static void Append(StringBuilder text, in Position position)
    {
        for (var rank = 7; rank >= 0; rank--)
        {
            for (var square = Square.At(0, rank); square <= Square.At(7, rank); square++)
            {
                if (position.PieceAt(square) is not Piece.None and var piece)
                {
                    text.Append(Symbols[((int)position.ColorAt(square) * FirstBlack) + (int)piece]);
                }
                else if (Square.File(square) > 0 && char.IsAsciiDigit(text[^1]))
                {
                    text[^1]++;
                }
                else
                {
                    text.Append('1');
                }
            }

            if (rank > 0)
            {
                text.Append('/');
            }
        }
    }

    private static (byte Kind, byte Width) Meaning(int symbol) => Symbols.IndexOf((char)symbol) switch
    {
        Slash => (Slash, 0),
        >= 0 and var kind => ((byte)kind, 1),
        _ => symbol is >= '1' and <= '8' ? ((byte)Gap, (byte)(symbol - '0')) : ((byte)Unknown, (byte)0),
    };
}
