using Bspsa.Chess.Notation;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Openings;

/// <summary>The playable openings of an EPD or PGN book, validated and packed.</summary>
internal sealed class OpeningBook : IOpenings
{
    private const int SkippedKept = 10;

    private readonly BookLimits _limits;
    private readonly ChunkedList<PackedPosition> _starts = new();
    private readonly ChunkedList<Move> _moves = new();

    // Where each opening's moves end in _moves. It stays empty until one has moves, so EPD books do not pay for it.
    private readonly ChunkedList<int> _moveEnds = new();
    private readonly List<SkippedOpening> _skipped = [];
    private ulong _hash;

    private OpeningBook(BookLimits limits) => _limits = limits;

    /// <summary>At least 1.</summary>
    public int Count => _starts.Count;

    /// <summary>Of all the openings.</summary>
    public int Plies => _moves.Count;

    /// <summary>Whether an opening has a Chess960 Variant tag, or castling that standard chess cannot have.</summary>
    public bool IsChess960 { get; private set; }

    /// <summary>How many openings were left out as illegal or already finished.</summary>
    public int SkippedCount { get; private set; }

    /// <summary>The first few of those left out.</summary>
    public IReadOnlyList<SkippedOpening> Skipped => _skipped;

    /// <summary>Depends on the playable openings and their order, not on how the file spells them.</summary>
    public ulong Fingerprint => Mixer.Combine(_hash, IsChess960 ? 1UL : 0);

    /// <exception cref="BookException">The book has no playable opening, or is past a limit.</exception>
    public static OpeningBook Read(TextReader text) => Read(text, new BookLimits());

    public static OpeningBook Read(TextReader text, BookLimits limits)
    {
        var book = new OpeningBook(limits);
        BookReader.Read(new LineReader(text, limits), limits, book);
        if (book.Count > 0)
        {
            return book;
        }

        throw book._skipped is [var first, ..]
            ? new BookException(first.Line, $"the book has no playable opening; the first fault: {first.Reason}")
            : new BookException(1, "the book has no openings; it must hold EPD positions or PGN games");
    }

    /// <summary>Gives every opening once, in an order drawn from the seed, before any comes again.</summary>
    public Opening Pick(ulong seed, long number)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(number);
        return At(Permutation.Index(seed, number, Count));
    }

    /// <summary>The opening by its place among the playable ones in the file.</summary>
    public Opening At(int index)
    {
        var first = MovesEnd(index - 1);
        var moves = new string[MovesEnd(index) - first];
        for (var ply = 0; ply < moves.Length; ply++)
        {
            moves[ply] = _moves[first + ply].ToString();
        }

        return new Opening(Fen.Write(_starts[index].Unpack(), IsChess960), moves);
    }

    /// <summary>For the readers: keeps a legal opening, unless its game is already over.</summary>
    internal void Add(int line, in Position start, ReadOnlySpan<Move> moves, Ending ending, bool isChess960)
    {
        if (ending != Ending.None)
        {
            Skip(line, "the game is already over: " + Describe(ending));
            return;
        }

        CheckRoom(line);
        if (moves.Length > _limits.TotalPlies - _moves.Count)
        {
            throw new BookException(
                line, $"the book has more than the limit of {_limits.TotalPlies} plies; use a part of it");
        }

        var packed = new PackedPosition(start);
        _starts.Add(packed);
        _hash = packed.MixInto(_hash);
        if (isChess960 || Castling.NeedsChess960(start))
        {
            IsChess960 = true;
        }

        foreach (var move in moves)
        {
            _moves.Add(move);
            _hash = Mixer.Combine(_hash, move.Bits);
        }

        if (_moves.Count > 0)
        {
            _moveEnds.Add(_moves.Count);
        }
    }

    /// <summary>For the readers: counts an opening that cannot be played.</summary>
    internal void Skip(int line, string reason)
    {
        CheckRoom(line);
        SkippedCount++;
        if (_skipped.Count < SkippedKept)
        {
            _skipped.Add(new SkippedOpening(line, reason));
        }
    }

    private static string Describe(Ending ending) => ending switch
    {
        Ending.Checkmate => "checkmate",
        Ending.Stalemate => "stalemate",
        Ending.Repetition => "threefold repetition",
        Ending.FiftyMoves => "the fifty-move rule",
        _ => "insufficient material",
    };

    private int MovesEnd(int index) => index - (Count - _moveEnds.Count) is >= 0 and var place ? _moveEnds[place] : 0;

    private void CheckRoom(int line)
    {
        if (Count + SkippedCount == _limits.Openings)
        {
            throw new BookException(
                line, $"the book has more than the limit of {_limits.Openings} openings; use a part of it");
        }
    }
}
