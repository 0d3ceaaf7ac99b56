using Bspsa.Chess.Notation;

namespace Bspsa.Chess.Rules;

/// <summary>A move that <see cref="LegalMoves"/> found legal. Castling goes from the king to its rook.</summary>
internal readonly record struct Move
{
    private const int CastlingBit = 1 << 15;

    public Move(int from, int to, Piece promotion, bool isCastling) =>
        Bits = (ushort)(from | (to << 6) | ((int)promotion << 12) | (isCastling ? CastlingBit : 0));

    public ushort Bits { get; }

    public int From => Bits & 63;

    public int To => (Bits >> 6) & 63;

    public Piece Promotion => (Piece)((Bits >> 12) & 7);

    public bool IsCastling => (Bits & CastlingBit) != 0;

    public override string ToString() => UciMove.Of(this, chess960: true).ToString();
}
