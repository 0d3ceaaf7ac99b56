using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess;

/// <summary>A game being played: it accepts only legal moves, and knows when the rules end it.</summary>
internal sealed class Game
{
    // Enough for nearly every game, so that playing a move does not allocate.
    private readonly List<Move> _moves = new(1024);
    private readonly PositionHistory _history = new();

    /// <exception cref="FormatException">The opening's position or one of its moves is not legal.</exception>
    public Game(Opening opening, bool chess960)
    {
        IsChess960 = chess960;
        Start = Fen.Parse(opening.Fen);
        if (!chess960 && Castling.NeedsChess960(Start))
        {
            throw new FormatException($"the castling rights in '{Excerpt.Of(opening.Fen)}' need Chess960");
        }

        StartFen = Fen.Write(Start, chess960);
        _history.Reset(Start);
        foreach (var text in opening.Moves)
        {
            if (!UciMove.TryParse(text, out var move) || !TryPlay(move))
            {
                throw new FormatException($"the opening move '{Excerpt.Of(text)}' is not legal in {CurrentFen}");
            }
        }

        OpeningPlies = _moves.Count;
    }

    public bool IsChess960 { get; }

    public Position Start { get; }

    /// <summary>As an engine should receive it: KQkq in standard chess, file letters in Chess960.</summary>
    public string StartFen { get; }

    public string CurrentFen => Fen.Write(_history.Current, IsChess960);

    public Color SideToMove => _history.Current.SideToMove;

    public int FullMoveNumber => _history.Current.FullMoveNumber;

    public int HalfMoveClock => _history.Current.HalfMoveClock;

    /// <summary>Every move since <see cref="StartFen"/>, the opening's included.</summary>
    public IReadOnlyList<Move> Moves => _moves;

    public int OpeningPlies { get; }

    public Ending Ending => _history.Ending;

    public bool HasBareKing(Color side) => _history.Current[side] == _history.Current[side, Piece.King];

    /// <summary>Plays the move, unless it is malformed, null or illegal.</summary>
    public bool TryPlay(ReadOnlySpan<byte> uci) => UciMove.TryParse(uci, out var move) && TryPlay(move);

    /// <summary>Writes at most <see cref="UciMove.MaxLength"/> bytes, and returns how many.</summary>
    public int WriteUci(Move move, Span<byte> destination) => UciMove.Of(move, IsChess960).Write(destination);

    private bool TryPlay(UciMove text)
    {
        if (!text.TryResolve(in _history.Current, IsChess960, out var move))
        {
            return false;
        }

        _history.Play(move);
        _moves.Add(move);
        return true;
    }
}
