namespace Bspsa.Chess.Rules;

/// <summary>The latest positions of a game: as many as the repetition rule can look back over.</summary>
internal sealed class PositionHistory
{
    public const int FiftyMovePlies = 100;

    /// <summary>How many moves in a row may be taken back.</summary>
    public const int MaxUndo = RingSize - FiftyMovePlies - 1;

    private const int RingSize = 256;

    private readonly Position[] _ring = new Position[RingSize];
    private int _plies;

    public ref readonly Position Current => ref At(_plies);

    public Ending Ending
    {
        get
        {
            var moves = new LegalMoves(in Current);
            return !moves.Any() ? (moves.InCheck ? Ending.Checkmate : Ending.Stalemate)
                : Current.HasInsufficientMaterial ? Ending.InsufficientMaterial
                : Current.HalfMoveClock >= FiftyMovePlies ? Ending.FiftyMoves
                : EarlierOccurrences() >= 2 ? Ending.Repetition
                : Ending.None;
        }
    }

    public void Reset(in Position start) => At(_plies = 0) = start;

    public void Play(Move move)
    {
        At(_plies + 1) = Current;
        At(++_plies).Play(move);
    }

    public void Undo() => _plies--;

    public int EarlierOccurrences()
    {
        var count = 0;
        var reach = Math.Min(Math.Min(Current.HalfMoveClock, FiftyMovePlies), _plies);
        for (var back = 4; back <= reach; back += 2)
        {
            count += Current.Repeats(At(_plies - back)) ? 1 : 0;
        }

        return count;
    }

    private ref Position At(int ply) => ref _ring[ply & (RingSize - 1)];
}
