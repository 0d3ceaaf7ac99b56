using System.Diagnostics;
using Bspsa.Chess.Openings;
using Bspsa.Matches;
using Bspsa.Protocol;
using Google.Protobuf;

namespace Bspsa.Actors.Running;

/// <summary>A ticket from its arrival in a pool until its result is acknowledged.</summary>
internal sealed class HeldTicket(Ticket ticket)
{
    // In ticks since its result. After the last of them, it is sent again at that interval.
    private const int FirstRepeat = 2;
    private const int SecondRepeat = 4;
    private const int LaterRepeats = 8;

    private long _since;
    private int _ticksSinceResult;

    public long Number => ticket.Number;

    /// <summary>Tickets with the same are played by the same two builds.</summary>
    public DuelValues Values => new(ticket.Plus, ticket.Minus);

    /// <summary>Once its duel is built, where it has to be.</summary>
    public DuelEngines? Engines { get; set; }

    /// <summary>One for each failed attempt.</summary>
    public List<Fault> Faults { get; } = [];

    public List<FaultReport> Reports { get; } = [];

    public PairPlayed? Result { get; private set; }

    /// <summary>Since it was last given to a runner, or since its result.</summary>
    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_since);

    public bool WasSentAgain => _ticksSinceResult >= FirstRepeat;

    public void RestartClock() => _since = Stopwatch.GetTimestamp();

    /// <summary>Counts a tick since its result, and says whether that is due to be sent again.</summary>
    public bool CountTick()
    {
        _ticksSinceResult++;
        return _ticksSinceResult is FirstRepeat or SecondRepeat || _ticksSinceResult % LaterRepeats == 0;
    }

    public Pairing NextAttempt() => new(
        ticket.Number,
        ticket.Seed,
        ticket.Plus.ToArray(),
        ticket.Minus.ToArray(),
        ticket.Fen.Length == 0 ? null : new Opening(ticket.Fen, ticket.Moves),
        Faults.Aggregate(Sides.None, (suspects, fault) => suspects | fault.Side))
    {
        Engines = Engines,
    };

    public PairPlayed Finish(PairOutcome outcome)
    {
        Faults.AddRange(outcome.Faults);
        RestartClock();
        Result = new PairPlayed
        {
            Ticket = ticket.Number,
            Kind = ticket.Kind,
            Plus = ticket.Plus,
            Minus = ticket.Minus,
            W = outcome.W,
            IsSplit = outcome.IsSplit,
            Faults = Faults.Count == 0 ? null : FaultCounts.Of(Faults),
            Reports = { Reports },
            Pgn = ByteString.CopyFromUtf8(outcome.Pgn),
        };
        return Result;
    }
}
