using System.Diagnostics;
using Bspsa.Chess.Openings;
using Bspsa.Matches;
using Bspsa.Protocol;
using Google.Protobuf;

namespace Bspsa.Actors.Running;

/// <summary>A ticket from its arrival in a pool until its result is acknowledged.</summary>
internal sealed class HeldTicket(Ticket ticket)
{
    private const int FirstRepeat = 2;

    private long _since;
    private int _ticksSinceResult;

    public long Number => ticket.Number;

    /// <summary>One for each failed attempt.</summary>
    public List<Fault> Faults { get; } = [];

    public List<FaultReport> Reports { get; } = [];

    public PairPlayed? Result { get; private set; }

    /// <summary>Since it was last given to a runner, or since its result.</summary>
    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_since);

    public bool WasSentAgain => _ticksSinceResult >= FirstRepeat;

    public void RestartClock() => _since = Stopwatch.GetTimestamp();

    /// <summary>Counts a tick. The result is due again after 2, 4 and 8 of them, and then after every 8.</summary>
    public bool IsRepeatDue() => Result is not null
        && (++_ticksSinceResult is FirstRepeat or (2 * FirstRepeat) || _ticksSinceResult % (4 * FirstRepeat) == 0);

    public PairOrder NextAttempt() => new(
        ticket.Number,
        ticket.Seed,
        ticket.Plus.ToArray(),
        ticket.Minus.ToArray(),
        ticket.Fen.Length == 0 ? null : new Opening(ticket.Fen, ticket.Moves),
        Faults.Aggregate(Sides.None, (suspects, fault) => suspects | fault.Side));

    public PairPlayed Finish(PairOutcome outcome)
    {
        Faults.AddRange(outcome.Faults);
        RestartClock();
        return Result = new PairPlayed
        {
            Ticket = ticket.Number,
            Plus = ticket.Plus,
            Minus = ticket.Minus,
            W = outcome.W,
            IsSplit = outcome.IsSplit,
            Faults = Faults.Count == 0 ? null : FaultCounts.Of(Faults),
            Reports = { Reports },
            Pgn = ByteString.CopyFromUtf8(outcome.Pgn),
        };
    }
}
