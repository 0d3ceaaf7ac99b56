using System.Runtime.InteropServices;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Openings;

/// <summary>The PGN game being read: it follows the tags and moves, and keeps its first fault.</summary>
internal sealed class PgnGame(BookLimits limits, OpeningBook book)
{
    private static readonly Position StandardStart = Fen.Parse(Fen.Standard);

    private readonly PositionHistory _history = new();
    private readonly List<Move> _moves = [];
    private Position _start;
    private int _firstLine;
    private bool _hasEvent;
    private bool _isChess960;
    private SkippedOpening? _fault;

    public bool HasFen { get; private set; }

    public bool HasMovetext { get; private set; }

    public void Tag(int line, ReadOnlySpan<char> name, ReadOnlySpan<char> value)
    {
        var isEvent = name.Equals("Event", StringComparison.OrdinalIgnoreCase);
        var isFen = name.Equals("FEN", StringComparison.OrdinalIgnoreCase);
        if (HasMovetext || (isEvent && _hasEvent) || (isFen && HasFen))
        {
            End(hasResult: false);
        }

        Begin(line);
        if (isEvent)
        {
            _hasEvent = true;
        }
        else if (isFen)
        {
            SetStart(line, value);
        }
        else if (name.Equals("Variant", StringComparison.OrdinalIgnoreCase))
        {
            SetVariant(line, value.ToString());
        }
    }

    public void Play(int line, ReadOnlySpan<char> text)
    {
        Begin(line);
        HasMovetext = true;
        if (_fault is not null || _moves.Count == limits.PliesKept)
        {
            return;
        }

        if (!SanMove.TryParse(text, out var san))
        {
            Fail(line, $"'{Excerpt.Of(text)}' is not a move");
        }
        else if (!san.TryResolve(in _history.Current, out var move))
        {
            Fail(line, $"'{Excerpt.Of(text)}' is illegal or ambiguous at move {_history.Current.FullMoveNumber}");
        }
        else if (_moves.Count == limits.PliesPerGame)
        {
            throw new BookException(line, $"the game is longer than the limit of {limits.PliesPerGame} plies");
        }
        else
        {
            _history.Play(move);
            _moves.Add(move);
        }
    }

    public void Fail(int line, string reason)
    {
        Begin(line);
        _fault ??= new SkippedOpening(line, reason);
    }

    /// <summary>Hands the game, if one has begun, to the book.</summary>
    public void End(bool hasResult)
    {
        if (_firstLine == 0)
        {
            return;
        }

        if (!hasResult && !HasMovetext && !HasFen)
        {
            Fail(_firstLine, "the game has tags, but no position, moves or result");
        }

        if (_fault is null)
        {
            book.Add(_firstLine, _start, CollectionsMarshal.AsSpan(_moves), _history.Ending, _isChess960);
        }
        else
        {
            book.Skip(_fault.Line, _fault.Reason);
        }

        _firstLine = 0;
        _fault = null;
        _hasEvent = false;
        _isChess960 = false;
        HasFen = false;
        HasMovetext = false;
        _moves.Clear();
    }

    private void Begin(int line)
    {
        if (_firstLine == 0)
        {
            _firstLine = line;
            _start = StandardStart;
            _history.Reset(_start);
        }
    }

    private void SetStart(int line, ReadOnlySpan<char> fen)
    {
        HasFen = true;
        if (!Fen.TryParse(fen, out _start, out var fault))
        {
            Fail(line, $"the FEN tag is not a legal position: {fault}");
        }

        _history.Reset(_start);
    }

    private void SetVariant(int line, string variant)
    {
        var name = string.Concat(variant.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        _isChess960 = name.Contains("960") || name.Contains("fischer") || name is "frc" or "dfrc";
        if (!_isChess960 && name is not ("" or "standard" or "normal" or "chess" or "fromposition"))
        {
            Fail(line, $"the variant '{Excerpt.Of(variant)}' is neither standard chess nor Chess960");
        }
    }
}
