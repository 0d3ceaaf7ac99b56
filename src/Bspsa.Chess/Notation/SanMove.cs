using System.Text;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Notation;

/// <summary>A move as standard algebraic notation spells it, which may be illegal or ambiguous.</summary>
internal readonly record struct SanMove
{
    private enum Wing
    {
        None,
        King,
        Queen,
    }

    private Wing CastlingWing { get; init; }

    private Piece Mover { get; init; }

    /// <summary>The squares that the text allows the piece to start from.</summary>
    private ulong Origins { get; init; }

    private int To { get; init; }

    private Piece Promotion { get; init; }

    /// <summary>Also reads 0-0, long algebraic moves, and either case except for b (pawn) and B (bishop).</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out SanMove san)
    {
        text = text.TrimEnd("+#!?");
        text = text.EndsWith("e.p.") ? text[..^4] : text;
        san = new SanMove { CastlingWing = ParseWing(text) };
        if (san.CastlingWing != Wing.None)
        {
            return true;
        }

        var promotion = text.IsEmpty ? Piece.None : PieceLetter.Parse(text[^1]);
        text = promotion == Piece.None ? text : text[..^1].TrimEnd('=');
        if (text.Length < 2 || Square.Parse(text[^2], text[^1]) is not (>= 0 and var to))
        {
            return false;
        }

        text = text[..^2].TrimEnd("xX-:");
        var mover = text.IsEmpty || text[0] == 'b' ? Piece.None : PieceLetter.Parse(text[0]);
        text = mover == Piece.None ? text : text[1..];
        var file = text.IsEmpty ? Square.None : Square.ParseFile(text[0]);
        text = file == Square.None ? text : text[1..];
        var rank = text.IsEmpty ? Square.None : Square.ParseRank(text[0]);
        text = rank == Square.None ? text : text[1..];

        // With no letter, a whole square of origin names whatever stands there; anything less means a pawn.
        mover = mover == Piece.None && (file == Square.None || rank == Square.None) ? Piece.Pawn : mover;
        file = mover == Piece.Pawn && file == Square.None ? Square.File(to) : file;
        var origins = (file == Square.None ? Bitboard.All : Bitboard.File(file))
            & (rank == Square.None ? Bitboard.All : Bitboard.Rank(rank));
        san = new SanMove { Mover = mover, Origins = origins, To = to, Promotion = promotion };
        return text.IsEmpty;
    }

    public static void Append(StringBuilder text, ref readonly Position position, Move move)
    {
        if (move.IsCastling)
        {
            text.Append(move.To > move.From ? "O-O" : "O-O-O");
        }
        else
        {
            var captures = position.CapturedBy(move) != Piece.None;
            AppendMover(text, in position, move, captures);
            text.Append(captures ? "x" : "").Append(Square.FileLetter(move.To)).Append(Square.RankDigit(move.To));
            if (move.Promotion != Piece.None)
            {
                text.Append('=').Append(PieceLetter.Upper(move.Promotion));
            }
        }

        var next = position.After(move);
        if (next.Checkers != 0)
        {
            text.Append(new LegalMoves(in next).Any() ? '+' : '#');
        }
    }

    /// <summary>Succeeds when exactly one legal move fits the text.</summary>
    public bool TryResolve(ref readonly Position position, out Move move)
    {
        move = default;
        var us = position.SideToMove;
        if (CastlingWing != Wing.None)
        {
            var king = position.King(us);
            var queenSide = Bitboard.Of(king) - 1;
            var rook = position.CastlingRooks & position[us] & (CastlingWing == Wing.Queen ? queenSide : ~queenSide);
            return rook != 0 && new LegalMoves(in position).TryFind(king, rook.Lowest(), Piece.None, out move);
        }

        if (Mover == Piece.None)
        {
            return new UciMove(Origins.Lowest(), To, Promotion)
                .TryResolve(in position, Castling.NeedsChess960(position), out move);
        }

        var moves = new LegalMoves(in position);
        var movers = Reaching(moves, position[us, Mover] & Origins, To);
        return movers.SquareCount() == 1 && !position[us].Holds(To)
            && moves.TryFind(movers.Lowest(), To, Promotion, out move);
    }

    private static Wing ParseWing(ReadOnlySpan<char> text) => text switch
    {
        "O-O" or "0-0" or "o-o" or "OO" => Wing.King,
        "O-O-O" or "0-0-0" or "o-o-o" or "OOO" => Wing.Queen,
        _ => Wing.None,
    };

    private static void AppendMover(StringBuilder text, ref readonly Position position, Move move, bool captures)
    {
        var piece = position.PieceAt(move.From);
        var needsFile = captures;
        var needsRank = false;
        if (piece != Piece.Pawn)
        {
            text.Append(PieceLetter.Upper(piece));
            var twins = position[position.SideToMove, piece] & ~Bitboard.Of(move.From);
            var rivals = twins == 0 ? 0 : Reaching(new LegalMoves(in position), twins, move.To);
            needsRank = (rivals & Bitboard.File(Square.File(move.From))) != 0;
            needsFile = (needsRank ? rivals & Bitboard.Rank(Square.Rank(move.From)) : rivals) != 0;
        }

        if (needsFile)
        {
            text.Append(Square.FileLetter(move.From));
        }

        if (needsRank)
        {
            text.Append(Square.RankDigit(move.From));
        }
    }

    private static ulong Reaching(in LegalMoves moves, ulong pieces, int to)
    {
        ulong reaching = 0;
        while (pieces != 0)
        {
            var from = pieces.Pop();
            if (moves.Targets(from, Bitboard.Of(to)) != 0)
            {
                reaching |= Bitboard.Of(from);
            }
        }

        return reaching;
    }
}
