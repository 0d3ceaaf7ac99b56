using System.Runtime.CompilerServices;

namespace Bspsa.Chess.Rules;

/// <summary>A board with its rights and counters. It is small, so a move is taken back by keeping a copy.</summary>
internal struct Position()
{
    /// <summary>The one bit in which a pawn's square differs after two steps from its own rank.</summary>
    private const int DoubleStep = 16;

    private Boards _boards;

    public Color SideToMove { get; set; }

    /// <summary>The rooks that may still castle.</summary>
    public ulong CastlingRooks { get; set; }

    /// <summary>Set only when the capture is legal, so that equal positions compare equal.</summary>
    public int EnPassant { get; private set; } = Square.None;

    public int HalfMoveClock { get; set; }

    public int FullMoveNumber { get; set; } = 1;

    public readonly Color Opponent => SideToMove ^ Color.Black;

    public readonly ulong Occupied => this[Color.White] | this[Color.Black];

    public readonly ulong Checkers => Attackers(King(SideToMove), Opponent, Occupied);

    /// <summary>Bare kings, a lone knight, or only bishops on one colour: no series of moves can mate.</summary>
    public readonly bool HasInsufficientMaterial
    {
        get
        {
            var bishops = this[Piece.Bishop];
            var others = Occupied & ~this[Piece.King];
            return others == bishops
                ? (bishops & Bitboard.DarkSquares) == 0 || (bishops & ~Bitboard.DarkSquares) == 0
                : others == this[Piece.Knight] && others.SquareCount() == 1;
        }
    }

    public readonly ulong this[Piece piece] => _boards[(int)piece];

    public readonly ulong this[Color side] => _boards[Boards.Sides + (int)side];

    public readonly ulong this[Color side, Piece piece] => this[side] & this[piece];

    public readonly int King(Color side) => this[side, Piece.King].Lowest();

    public readonly Color ColorAt(int square) => this[Color.Black].Holds(square) ? Color.Black : Color.White;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Piece PieceAt(int square)
    {
        // The three bits of the piece's number, with no branch to mispredict.
        var empty = ~Occupied;
        var ones = this[Piece.Knight] | this[Piece.Rook] | this[Piece.King];
        var twos = this[Piece.Bishop] | this[Piece.Rook] | empty;
        var fours = this[Piece.Queen] | this[Piece.King] | empty;
        return (Piece)(((ones >> square) & 1) | (((twos >> square) & 1) << 1) | (((fours >> square) & 1) << 2));
    }

    public readonly Piece CapturedBy(Move move) =>
        move.IsCastling ? Piece.None
        : move.To == EnPassant && this[Piece.Pawn].Holds(move.From) ? Piece.Pawn
        : PieceAt(move.To);

    /// <summary>The side's pieces that would attack the square if only these squares were occupied.</summary>
    public readonly ulong Attackers(int square, Color side, ulong occupied) =>
        this[side] & occupied & (
            (Attacks.Pawns(Bitboard.Of(square), side ^ Color.Black) & this[Piece.Pawn])
            | (Attacks.Knight(square) & this[Piece.Knight])
            | (Attacks.King(square) & this[Piece.King])
            | (Attacks.Bishop(square, occupied) & (this[Piece.Bishop] | this[Piece.Queen]))
            | (Attacks.Rook(square, occupied) & (this[Piece.Rook] | this[Piece.Queen])));

    /// <summary>The pawns that could legally capture en passant on the square.</summary>
    public readonly ulong EnPassantCapturers(int square)
    {
        ulong legal = 0;
        var victim = Bitboard.Of(square - Square.Forward(SideToMove));
        var pawns = Attacks.Pawns(Bitboard.Of(square), Opponent) & this[SideToMove, Piece.Pawn];
        while (pawns != 0)
        {
            var pawn = Bitboard.Of(pawns.Pop());
            if (Attackers(King(SideToMove), Opponent, Occupied ^ pawn ^ victim ^ Bitboard.Of(square)) == 0)
            {
                legal |= pawn;
            }
        }

        return legal;
    }

    /// <summary>Equality as the repetition rule sees it: the counters do not matter.</summary>
    public readonly bool Repeats(in Position other) =>
        Occupied == other.Occupied
        && ((ReadOnlySpan<ulong>)_boards).SequenceEqual(other._boards)
        && SideToMove == other.SideToMove
        && CastlingRooks == other.CastlingRooks
        && EnPassant == other.EnPassant;

    /// <summary>Puts such a piece on each of the squares, or takes it off if it is there.</summary>
    public void Toggle(Color side, Piece piece, ulong squares)
    {
        _boards[(int)piece] ^= squares;
        _boards[Boards.Sides + (int)side] ^= squares;
    }

    public void Toggle(Color side, Piece piece, int square) => Toggle(side, piece, Bitboard.Of(square));

    /// <summary>Records that the opponent's pawn has just passed over the square.</summary>
    public void OfferEnPassant(int square) => EnPassant = EnPassantCapturers(square) != 0 ? square : Square.None;

    public void Play(Move move)
    {
        var us = SideToMove;
        var from = move.From;
        var to = move.To;
        var piece = PieceAt(from);
        var captured = CapturedBy(move);
        if (captured != Piece.None)
        {
            Toggle(Opponent, captured, Occupied.Holds(to) ? to : to - Square.Forward(us));
        }

        Toggle(us, piece, from);
        if (move.IsCastling)
        {
            Toggle(us, Piece.Rook, to);
            Toggle(us, Piece.Rook, Castling.RookTarget(from, to));
            Toggle(us, Piece.King, Castling.KingTarget(from, to));
        }
        else
        {
            Toggle(us, move.Promotion == Piece.None ? piece : move.Promotion, to);
        }

        CastlingRooks &= ~(piece == Piece.King ? Bitboard.BackRank(us) : Bitboard.Of(from)) & ~Bitboard.Of(to);
        HalfMoveClock = piece == Piece.Pawn || captured != Piece.None ? 0 : HalfMoveClock + 1;
        FullMoveNumber += (int)us;
        SideToMove = Opponent;
        EnPassant = Square.None;
        if (piece == Piece.Pawn && (from ^ to) == DoubleStep)
        {
            OfferEnPassant((from + to) / 2);
        }
    }

    public readonly Position After(Move move)
    {
        var next = this;
        next.Play(move);
        return next;
    }

    /// <summary>A bitboard for each kind of piece, then one for each side.</summary>
    [InlineArray(Sides + 2)]
    private struct Boards
    {
        public const int Sides = 6;

        private ulong _first;
    }
}
