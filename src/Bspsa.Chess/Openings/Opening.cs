namespace Bspsa.Chess.Openings;

/// <summary>Where a pair of games starts. It is plain text from anywhere, so <see cref="Game"/> validates it.</summary>
/// <param name="Fen">The position before the moves.</param>
/// <param name="Moves">UCI moves, with castling always as king takes rook.</param>
internal sealed record Opening(string Fen, IReadOnlyList<string> Moves)
{
    public bool Equals(Opening? other) => other is not null && Fen == other.Fen && Moves.SequenceEqual(other.Moves);

    public override int GetHashCode() => Moves.Aggregate(Fen.GetHashCode(), HashCode.Combine);

    public override string ToString() => Moves.Count == 0 ? Fen : $"{Fen} moves {string.Join(' ', Moves)}";
}
