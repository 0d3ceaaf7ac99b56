using Bspsa.Chess.Openings;
using Bspsa.Matches;
using Bspsa.Protocol;
using Google.Protobuf;

namespace Bspsa.Actors.Running;

/// <summary>A ticket from its arrival in a pool until its result is acknowledged.</summary>
internal sealed class HeldTicket(Ticket ticket)
{
    public long Number => ticket.Number;

    /// <summary>One for each failed attempt.</summary>
    public List<Fault> Faults { get; } = [];

    public List<FaultReport> Reports { get; } = [];

    public PairPlayed? Result { get; private set; }

    public int TicksSinceSent { get; set; }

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
        return Result = new PairPlayed
        {
            Ticket = ticket.Number,
            Plus = ticket.Plus,
            Minus = ticket.Minus,
            W = outcome.W,
            Faults = Faults.Count == 0 ? null : FaultCounts.Of(Faults),
            Reports = { Reports },
            Pgn = ByteString.CopyFromUtf8(outcome.Pgn),
        };
    }
}
