using System.Text;
using Bspsa.Chess;
using Bspsa.Chess.Openings;
using Bspsa.Chess.Rules;
using Bspsa.Core;
using Bspsa.Matches.Processes;
using Bspsa.Matches.Uci;

namespace Bspsa.Matches.Checking;

/// <summary>What one search gave. Any change to the search nearly always changes the count of nodes.</summary>
internal readonly record struct SearchResult(string Move, SearchInfo Info);

/// <summary>So many searches in a row from a position, each of which plays its best move.</summary>
/// <param name="Position">As a FEN.</param>
/// <param name="Limit">What follows <c>go</c>.</param>
/// <param name="Plies">At most, since the game may end.</param>
internal sealed record SearchLine(string Position, string Limit, int Plies = 1)
{
    /// <summary>
    /// Whether it cannot follow the line before in one game. Some engines age their tables by the move's number, and
    /// fail if that falls without a <c>ucinewgame</c>.
    /// </summary>
    public bool StartsGame { get; init; }
}

/// <summary>The answers to the fixed searches, as far as they went.</summary>
/// <param name="Answers">One for each position searched.</param>
/// <param name="Time">That the searches took.</param>
/// <param name="Fault">Why they ended early, if the engine failed.</param>
/// <param name="WasStopped">Whether they ended early because one took too long, and obeyed <c>stop</c>.</param>
internal sealed record Outcome(IReadOnlyList<SearchResult> Answers, TimeSpan Time, Fault? Fault, bool WasStopped)
{
    public bool IsComplete => Fault is null && !WasStopped;

    /// <summary>For the start values, with which nothing may go wrong.</summary>
    /// <exception cref="InputException">Something did.</exception>
    public Outcome RequireComplete() => this switch
    {
        { Fault: { } fault } => throw new InputException($"with its start values, the engine {fault.Report}"),
        { WasStopped: true } => throw new InputException("with its start values, the engine did not end a search"),
        _ => this,
    };

    public bool Equals(Outcome? other) => other is not null
        && (Fault?.Kind, WasStopped) == (other.Fault?.Kind, other.WasStopped) && Answers.SequenceEqual(other.Answers);

    public override int GetHashCode() => Answers.Count;
}

/// <summary>One engine process at the fixed searches. It gets its first values before its first isready.</summary>
internal sealed class EngineRun(Subject subject, CancellationToken cancellation) : IDisposable
{
    // Castling, attacks on a king, unequal material and passed pawns, so that most terms of an evaluation count.
    // Their moves' numbers rise, as in one game.
    public static readonly string[] Positions =
    [
        "r1bqk2r/pp2bppp/2n1pn2/2pp4/3P4/2PBPN2/PP1N1PPP/R1BQK2R w KQkq - 0 7",
        "2r2rk1/1p1qbppp/p2p1n2/4p3/4P1b1/1NN1B3/PPPQ1PPP/2KR3R b - - 0 14",
        "r4rk1/1b2qp1p/p2bp1pQ/1p1n2N1/3P4/1B2R3/PP3PPP/R1B3K1 b - - 0 21",
        "3q2k1/1r3pp1/2n4p/1pP5/1P1p4/3B1N1P/5PP1/R3R1K1 w - - 0 29",
        "8/5pk1/1p4p1/p2r3p/P4P1P/1P2R1P1/5K2/8 w - - 0 40",
        "8/2k3p1/1pn4p/p2P4/P3KB2/6P1/7P/8 b - - 0 45",
    ];

    private UciEngine? _engine;
    private OptionScript? _script;
    private double[]? _sent;

    /// <summary>Whether to send only the values that have changed, which games never do.</summary>
    public bool SendsChangesOnly { get; init; }

    /// <summary>Of the present process.</summary>
    public TimeSpan ProcessorTime => _engine?.ProcessorTime ?? TimeSpan.Zero;

    /// <summary>Searches to a depth, and leaves off at the first answer that differs from the expected ones.</summary>
    public Outcome Search(double[] values, int depth, Patience patience, Outcome? expected = null) =>
        Play(values, [.. Positions.Select(position => new SearchLine(position, $"depth {depth}"))], patience, expected);

    /// <summary>One search under a short clock, which runs the engine's time management.</summary>
    public Outcome SearchOnClock(double[] values, Patience patience) =>
        Play(values, [new SearchLine(Positions[1], "wtime 200 btime 200 winc 5 binc 5")], patience);

    /// <summary>At the start values, with the patience that the games have.</summary>
    public Outcome Play(IReadOnlyList<SearchLine> lines) =>
        Play(subject.With([]), lines, new Patience(subject.Rules.Timeout, subject.Rules.Timeout));

    /// <summary>
    /// Searches the lines in a new game. It leaves off at the first answer that is not the expected one.
    /// </summary>
    public Outcome Play(double[] values, IReadOnlyList<SearchLine> lines, Patience patience, Outcome? expected = null)
    {
        List<SearchResult> answers = [];
        var time = TimeSpan.Zero;
        var request = RequestFor(lines[0], []);
        try
        {
            var engine = Begin(values, patience);
            foreach (var (index, line) in lines.Index())
            {
                if (index > 0 && line.StartsGame)
                {
                    StartGame(engine, options: "", patience);
                }

                var game = new Game(new Opening(line.Position, []), subject.Rules.Chess960);
                List<string> moves = [];
                while (moves.Count < line.Plies && game.Ending == Ending.None)
                {
                    request = RequestFor(line, moves);
                    if (Ask(engine, game, request, patience, ref time) is not { } answer)
                    {
                        return new Outcome(answers, time, null, WasStopped: true);
                    }

                    var isExpected = expected is null || answer == expected.Answers.ElementAtOrDefault(answers.Count);
                    answers.Add(answer);
                    moves.Add(answer.Move);
                    if (!isExpected)
                    {
                        return new Outcome(answers, time, null, WasStopped: false);
                    }
                }
            }

            return new Outcome(answers, time, null, WasStopped: false);
        }
        catch (ChildFaultException fault)
        {
            Dispose();
            var report = $"{fault.Message}\n  {request.TrimEnd().ReplaceLineEndings("\n  ")}{fault.Evidence}";
            return new Outcome(answers, time, new Fault(fault.Kind, Sides.None, report), WasStopped: false);
        }
    }

    public void Dispose()
    {
        _engine?.Dispose();
        _engine = null;
        _sent = null;
    }

    private static string RequestFor(SearchLine line, List<string> moves)
    {
        var played = moves is [] ? "" : $" moves {string.Join(' ', moves)}";
        return $"position fen {line.Position}{played}\ngo {line.Limit}\n";
    }

    private UciEngine Begin(double[] values, Patience patience)
    {
        var rules = subject.Rules;
        if (_engine is null)
        {
            _engine = new UciEngine(subject.Launch, rules.Timeout, cancellation);
            _script = new OptionScript(_engine.Declaration, rules.Options, subject.Options, rules.Chess960);
            _engine.Prepare(_script.Once + _script.For(values), patience.ForAnswer);
            _engine.AwaitReady();
        }

        var options = _sent is null ? "" : _script?.For(values, SendsChangesOnly ? _sent : null);
        _sent = values;
        StartGame(_engine, options, patience);
        return _engine;
    }

    private static void StartGame(UciEngine engine, string? options, Patience patience)
    {
        engine.Prepare(options + "ucinewgame\n", patience.ForAnswer);
        engine.AwaitReady();
    }

    /// <summary>Plays the answer in the game. Null if it had to be stopped.</summary>
    private static SearchResult? Ask(UciEngine engine, Game game, string request, Patience patience, ref TimeSpan time)
    {
        try
        {
            var commands = Encoding.ASCII.GetBytes(request);
            var move = engine.Search(commands, patience.ForSearch, out var info, out var elapsed);
            time += elapsed;
            return game.TryPlay(move)
                ? new SearchResult(Encoding.ASCII.GetString(move), info)
                : throw engine.Fault(FaultKind.IllegalMove, $"played the illegal move '{OutputTail.Excerpt(move)}'");
        }
        catch (ChildFaultException late) when (late.Kind == FaultKind.Hang)
        {
            engine.Stop(patience.ForAnswer);
            return null;
        }
    }
}

/// <summary>How long a search may run before it is stopped, and how long any other answer may take.</summary>
internal readonly record struct Patience(TimeSpan ForSearch, TimeSpan ForAnswer);
