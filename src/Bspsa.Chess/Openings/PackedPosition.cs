using System.Runtime.InteropServices;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Openings;

/// <summary>A position in 28 bytes: the occupied squares, four bits for each piece on them, and the rest.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly struct PackedPosition
{
    private const int BlackBit = 8;
    private const Piece CastlingRook = Piece.None;
    private const int ClockMask = 0x3FF;
    private const int PassedFileMask = 0xF;
    private const int PassedFileShift = 1;
    private const int ClockShift = 5;
    private const int MoveNumberShift = 15;

    private readonly ulong _occupied;
    private readonly ulong _firstPieces;
    private readonly ulong _lastPieces;

    // From the lowest bit: side to move (1), en passant file + 1 (4), half-move clock (10), move number (17).
    private readonly uint _state;

    public PackedPosition(in Position position)
    {
        _occupied = position.Occupied;
        var squares = _occupied;
        _firstPieces = PackSixteen(position, ref squares);
        _lastPieces = PackSixteen(position, ref squares);
        var passedFile = position.EnPassant == Square.None ? 0 : Square.File(position.EnPassant) + 1;
        _state = (uint)((int)position.SideToMove
            | (passedFile << PassedFileShift)
            | (Math.Min(position.HalfMoveClock, ClockMask) << ClockShift)
            | (position.FullMoveNumber << MoveNumberShift));
    }

    public ulong MixInto(ulong hash) =>
        Mixer.Combine(Mixer.Combine(Mixer.Combine(Mixer.Combine(hash, _occupied), _firstPieces), _lastPieces), _state);

    public Position Unpack()
    {
        var position = new Position
        {
            SideToMove = (Color)(_state & 1),
            HalfMoveClock = (int)(_state >> ClockShift) & ClockMask,
            FullMoveNumber = (int)(_state >> MoveNumberShift),
        };
        var squares = _occupied;
        UnpackSixteen(_firstPieces, ref squares, ref position);
        UnpackSixteen(_lastPieces, ref squares, ref position);
        var passedFile = (int)(_state >> PassedFileShift) & PassedFileMask;
        if (passedFile > 0)
        {
            position.OfferEnPassant(Square.At(passedFile - 1, position.SideToMove == Color.White ? 5 : 2));
        }

        return position;
    }

    private static ulong PackSixteen(in Position position, ref ulong squares)
    {
        // For each bit of a piece's code, the squares that have it set.
        var ones = position[Piece.Knight] | position[Piece.King] | (position[Piece.Rook] ^ position.CastlingRooks);
        var twos = position[Piece.Bishop] | position[Piece.Rook];
        var fours = position[Piece.Queen] | position[Piece.King] | position.CastlingRooks;
        var eights = position[Color.Black];
        ulong codes = 0;
        for (var shift = 0; shift < 64 && squares != 0; shift += 4)
        {
            var square = squares.Pop();
            codes |= (((ones >> square) & 1) | (((twos >> square) & 1) << 1)
                | (((fours >> square) & 1) << 2) | (((eights >> square) & 1) << 3)) << shift;
        }

        return codes;
    }

    private static void UnpackSixteen(ulong codes, ref ulong squares, ref Position position)
    {
        for (var count = 0; count < 16 && squares != 0; count++)
        {
            var square = squares.Pop();
            var piece = (Piece)(codes % BlackBit);
            var side = (codes & BlackBit) == 0 ? Color.White : Color.Black;
            position.Toggle(side, piece == CastlingRook ? Piece.Rook : piece, square);
            if (piece == CastlingRook)
            {
                position.CastlingRooks |= Bitboard.Of(square);
            }

            codes >>= 4;
        }
    }
}
