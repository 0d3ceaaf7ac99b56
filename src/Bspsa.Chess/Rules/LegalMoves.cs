using Bspsa.Chess.Notation;

namespace Bspsa.Chess.Rules;

/// <summary>The legal moves of a position, worked out a piece at a time from its checks and pins.</summary>
internal readonly ref struct LegalMoves
{
    /// <summary>Room for a king and fifteen queens, so for any position that <see cref="Fen"/> accepts.</summary>
    public const int Capacity = 10 + (15 * 27);

    private readonly ref readonly Position _position;
    private readonly int _king;
    private readonly ulong _pinned;

    // Where a piece other than the king may land: in check, only on the checker or in its way.
    private readonly ulong _allowed;

    public LegalMoves(ref readonly Position position)
    {
        _position = ref position;
        _king = position.King(position.SideToMove);
        var checkers = position.Checkers;
        InCheck = checkers != 0;
        _allowed = checkers.SquareCount() switch
        {
            0 => ~position[position.SideToMove],
            1 => checkers | Attacks.Between(_king, checkers.Lowest()),
            _ => 0,
        };

        var theirs = position[position.Opponent];
        var snipers = theirs & (
            (Attacks.Bishop(_king, theirs) & (position[Piece.Bishop] | position[Piece.Queen]))
            | (Attacks.Rook(_king, theirs) & (position[Piece.Rook] | position[Piece.Queen])));
        while (snipers != 0)
        {
            var shields = Attacks.Between(_king, snipers.Pop()) & position.Occupied;
            if (shields.SquareCount() == 1)
            {
                _pinned |= shields;
            }
        }
    }

    public bool InCheck { get; }

    public bool Any()
    {
        var pieces = _position[_position.SideToMove] ^ Bitboard.Of(_king);
        while (pieces != 0)
        {
            if (Targets(pieces.Pop(), Bitboard.All) != 0)
            {
                return true;
            }
        }

        return KingTargets(Bitboard.All) != 0;
    }

    /// <summary>Finds the move, if it is legal. Castling goes from the king to its rook.</summary>
    public bool TryFind(int from, int to, Piece promotion, out Move move)
    {
        var ours = _position[_position.SideToMove];
        var promotes = _position[Piece.Pawn].Holds(from) && Bitboard.BackRanks.Holds(to);
        var isLegal = ours.Holds(from)
            && (promotes ? promotion is >= Piece.Knight and <= Piece.Queen : promotion == Piece.None)
            && Targets(from, Bitboard.Of(to)) != 0;
        move = isLegal ? new Move(from, to, promotion, isCastling: ours.Holds(to)) : default;
        return isLegal;
    }

    /// <summary>Lists the moves that land on the wanted squares, and returns the part of the buffer filled.</summary>
    public Span<Move> List(Span<Move> buffer, ulong wanted = Bitboard.All)
    {
        var count = 0;
        var ours = _position[_position.SideToMove];
        var pieces = ours;
        while (pieces != 0)
        {
            var from = pieces.Pop();
            var promotions = _position[Piece.Pawn].Holds(from) ? Bitboard.BackRanks : 0;
            var targets = Targets(from, wanted);
            while (targets != 0)
            {
                var to = targets.Pop();
                if (!promotions.Holds(to))
                {
                    buffer[count] = new Move(from, to, Piece.None, isCastling: ours.Holds(to));
                    count++;
                    continue;
                }

                for (var piece = Piece.Queen; piece >= Piece.Knight; piece--)
                {
                    buffer[count] = new Move(from, to, piece, isCastling: false);
                    count++;
                }
            }
        }

        return buffer[..count];
    }

    /// <summary>Those of the wanted squares that a piece of the side to move can go to.</summary>
    public ulong Targets(int from, ulong wanted)
    {
        if (from == _king)
        {
            return KingTargets(wanted);
        }

        var allowed = _pinned.Holds(from) ? _allowed & Attacks.Line(_king, from) : _allowed;
        return wanted & (_position[Piece.Pawn].Holds(from)
            ? PawnTargets(from, allowed)
            : Attacks.Of(_position.PieceAt(from), from, _position.Occupied) & allowed);
    }

    private ulong PawnTargets(int from, ulong allowed)
    {
        var us = _position.SideToMove;
        var steps = Bitboard.Of(from + Square.Forward(us)) & ~_position.Occupied;
        if (steps != 0 && Square.RelativeRank(from, us) == 1)
        {
            steps |= Bitboard.Of(from + (2 * Square.Forward(us))) & ~_position.Occupied;
        }

        var targets = (steps | (Attacks.Pawns(Bitboard.Of(from), us) & _position[_position.Opponent])) & allowed;
        return _position.EnPassant != Square.None && _position.EnPassantCapturers(_position.EnPassant).Holds(from)
            ? targets | Bitboard.Of(_position.EnPassant)
            : targets;
    }

    private ulong KingTargets(ulong wanted)
    {
        ulong targets = 0;
        var ours = _position[_position.SideToMove];
        var withoutKing = _position.Occupied ^ Bitboard.Of(_king);
        var steps = Attacks.King(_king) & ~ours & wanted;
        while (steps != 0)
        {
            var to = steps.Pop();
            if (_position.Attackers(to, _position.Opponent, withoutKing) == 0)
            {
                targets |= Bitboard.Of(to);
            }
        }

        if (InCheck)
        {
            return targets;
        }

        var rooks = _position.CastlingRooks & ours & wanted;
        while (rooks != 0)
        {
            var rook = rooks.Pop();
            if (CanCastle(rook))
            {
                targets |= Bitboard.Of(rook);
            }
        }

        return targets;
    }

    private bool CanCastle(int rook)
    {
        // The rook is lifted too: in Chess960 it may be all that shields the king's target along the rank.
        var others = _position.Occupied ^ Bitboard.Of(_king) ^ Bitboard.Of(rook);
        var kingPath = Bitboard.Range(_king, Castling.KingTarget(_king, rook));
        if (((kingPath | Bitboard.Range(rook, Castling.RookTarget(_king, rook))) & others) != 0)
        {
            return false;
        }

        while (kingPath != 0)
        {
            if (_position.Attackers(kingPath.Pop(), _position.Opponent, others) != 0)
            {
                return false;
            }
        }

        return true;
    }
}
