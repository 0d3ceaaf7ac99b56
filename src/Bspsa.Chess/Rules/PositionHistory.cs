namespace Bspsa.Chess.Rules;

/// <summary>The latest positions of a game: as many as the repetition rule can look back over.</summary>
internal sealed class PositionHistory
{
    public const int FiftyMovePlies = 100;

    /// <summary>How many moves in a row may be taken back.</summary>
    public const int MaxUndo = RingSize - FiftyMovePlies - 1;

    private const int RingSize = 256;
    private const int ShortestCycle = 4;

    private readonly Position[] _ring = new Position[RingSize];
    private int _plies;

    public ref readonly Position Current => ref At(_plies);

    public Ending Ending
    {
        get
        {
            var moves = new LegalMoves(in Current);
            if (!moves.Any())
            {
                return moves.InCheck ? Ending.Checkmate : Ending.Stalemate;
            }

            if (Current.HasInsufficientMaterial)
            {
                return Ending.InsufficientMaterial;
            }

            if (Current.HalfMoveClock >= FiftyMovePlies)
            {
                return Ending.FiftyMoves;
            }

            return EarlierOccurrences() >= 2 ? Ending.Repetition : Ending.None;
        }
    }

    public void Reset(in Position start)
    {
        _plies = 0;
        At(0) = start;
    }

    public void Play(Move move)
    {
        At(_plies + 1) = Current;
        _plies++;
        At(_plies).Play(move);
    }

    public void Undo() => _plies--;

    public int EarlierOccurrences()
    {
        var count = 0;
        var reach = Math.Min(Math.Min(Current.HalfMoveClock, FiftyMovePlies), _plies);
        for (var back = ShortestCycle; back <= reach; back += 2)
        {
            if (Current.Repeats(At(_plies - back)))
            {
                count++;
            }
        }

        return count;
    }

    private ref Position At(int ply) => ref _ring[ply & (RingSize - 1)];
}
