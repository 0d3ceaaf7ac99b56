using Bspsa.Chess.Notation;

namespace Bspsa.Chess.Rules;

/// <summary>A move that <see cref="LegalMoves"/> found legal. Castling goes from the king to its rook.</summary>
internal readonly record struct Move
{
    private const int SquareMask = 63;
    private const int PieceMask = 7;
    private const int ToShift = 6;
    private const int PromotionShift = 12;
    private const int CastlingBit = 1 << 15;

    public Move(int from, int to, Piece promotion, bool isCastling) =>
        Bits = (ushort)(from | (to << ToShift) | ((int)promotion << PromotionShift) | (isCastling ? CastlingBit : 0));

    public ushort Bits { get; }

    public int From => Bits & SquareMask;

    public int To => (Bits >> ToShift) & SquareMask;

    public Piece Promotion => (Piece)((Bits >> PromotionShift) & PieceMask);

    public bool IsCastling => (Bits & CastlingBit) != 0;

    public override string ToString() => UciMove.Of(this, chess960: true).ToString();
}
