using Akka.Actor;
using Bspsa.Matches;
using Bspsa.Protocol;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Running;

/// <summary>Who a pool is, and where its tickets come from.</summary>
internal sealed record PoolAddress(string TuneId, string TuneName, string Worker, IActorRef Source);

/// <summary>
/// One machine's runners for one tune. It pulls tickets, replays a pair that failed, and keeps each result until the
/// posterior actor has acknowledged it. It tells its parent of each change in its <see cref="State"/>.
/// </summary>
internal sealed class RunnerPool : ReceiveActor
{
    /// <summary>Enough for each side to fail once, and for one more mishap.</summary>
    public const int AttemptsAtOnePair = 4;

    /// <summary>Bad values can forfeit a run of pairs before the tune moves away from them.</summary>
    public const int ForfeitedPairsInARow = 20;

    /// <summary>The same where duels are held, and one set of bad values forfeits many pairs.</summary>
    public const int ForfeitedDuelsInARow = 10;

    private readonly PoolAddress _address;
    private readonly Players _players;
    private readonly ILogger _log;
    private readonly Dictionary<long, HeldTicket> _held = [];
    private readonly LinkedList<HeldTicket> _unplayed = [];
    private readonly Stack<IActorRef> _idle = [];
    private readonly Dictionary<IActorRef, HeldTicket> _playing = [];
    private readonly HashSet<(FaultKind Kind, bool IsForfeit)> _reported = [];
    private readonly Prefetch _prefetch = new();

    /// <summary>Null unless each side is a build of its own.</summary>
    private readonly DuelShelf? _duels;

    private SetSlots _told = new(Slots: 0);
    private State _lastShown = State.Fresh;
    private int _runners;
    private int _forfeitedInARow;
    private long _pairsPlayed;
    private FaultCounts _faults = new();
    private string? _failure;

    public RunnerPool(PoolAddress address, Players players, ILogger log, IDuelBuilder? duels)
    {
        _address = address;
        _players = players;
        _log = log;
        _duels = duels is null ? null : new DuelShelf(duels, Self);
        Receive<SetSlots>(set =>
        {
            _told = set;
            Resize();
        });
        Receive<Ticket>(Accept);
        Receive<PairRecorded>(Release);
        Receive<MatchRunner.Ready>(_ => Employ(Sender));
        Receive<PairOutcome>(Deliver);
        Receive<Fault>(Replay);
        Receive<Tick>(Repeat);
        Receive<DuelShelf.Built>(PlayDuel);
        Receive<DuelShelf.Broken>(broken => GiveUp(broken.Reason));
    }

    /// <summary>A pool that has given up plays no more, whatever it is told.</summary>
    private int Slots => _failure is null ? _told.Slots : 0;

    private bool WantsTickets => _failure is null && (_told.Slots > 0 || _told.KeepsTickets);

    private int MostForfeitedInARow =>
        Math.Max(ForfeitedPairsInARow, ForfeitedDuelsInARow * (_duels?.PairsPerDuel ?? 0));

    protected override void PostStop() => _duels?.Dispose();

    protected override bool AroundReceive(Receive receive, object message)
    {
        var isHandled = base.AroundReceive(receive, message);
        var state = new State(_held.Count, _playing.Count, _pairsPlayed, _faults, _failure, _told.Serial);
        if (state != _lastShown)
        {
            _lastShown = state;
            Context.Parent.Tell(state);
        }

        return isHandled;
    }

    private void Release(PairRecorded recorded)
    {
        if (recorded.Tune == _address.TuneId && _held.GetValueOrDefault(recorded.Ticket) is { Result: not null } done)
        {
            _held.Remove(recorded.Ticket);
            if (!done.WasSentAgain)
            {
                _prefetch.Acknowledged(done.Elapsed);
            }
        }
    }

    private void Resize()
    {
        while (_runners < Slots)
        {
            Context.ActorOf(MatchRunner.Supervised(Self, _players));
            _runners++;
        }

        if (!WantsTickets)
        {
            foreach (var ticket in _unplayed.Concat(_duels?.Waiting() ?? []))
            {
                Drop(ticket);
            }

            _unplayed.Clear();
        }

        Dispatch();
        RequestTickets();
    }

    private void Accept(Ticket ticket)
    {
        var isOurs = ticket.Tune == _address.TuneId && ticket is { Plus: not null, Minus: not null };
        if (!isOurs || !WantsTickets || _held.ContainsKey(ticket.Number))
        {
            return;
        }

        var held = new HeldTicket(ticket);
        _held[ticket.Number] = held;
        if (_duels is null || _duels.Admit(held))
        {
            _unplayed.AddLast(held);
            Dispatch();
        }
    }

    private void PlayDuel(DuelShelf.Built built)
    {
        foreach (var ticket in _duels!.TakeWaiting(built))
        {
            _unplayed.AddLast(ticket);
        }

        Dispatch();
    }

    private void Employ(IActorRef runner)
    {
        _idle.Push(runner);
        Dispatch();
    }

    private void Dispatch()
    {
        while (_runners > Slots && _idle.Count > 0)
        {
            Context.Stop(_idle.Pop());
            _runners--;
        }

        while (_idle.Count > 0 && _unplayed.First?.Value is { } ticket)
        {
            _unplayed.RemoveFirst();
            var runner = _idle.Pop();
            _playing[runner] = ticket;
            ticket.RestartClock();
            runner.Tell(ticket.NextAttempt());
        }
    }

    private void Deliver(PairOutcome outcome)
    {
        var ticket = TakeBack(Sender);
        _prefetch.Played(ticket.Elapsed);
        foreach (var fault in outcome.Faults)
        {
            if (Note(ticket, fault, isForfeit: true))
            {
                _log.Forfeited(_address.TuneName, ticket.Number, fault.Report);
            }
            else if (fault.Kind is not (FaultKind.TimeLoss or FaultKind.FailedBuild))
            {
                _log.Forfeited(_address.TuneName, ticket.Number, fault.Summary);
            }
        }

        _duels?.Release(ticket);
        Send(ticket.Finish(outcome), canWait: _duels is null && _unplayed.Count > Slots);
        _pairsPlayed++;
        var forfeit = outcome.Faults.LastOrDefault(fault => fault.Kind != FaultKind.TimeLoss);
        _forfeitedInARow = forfeit is null ? 0 : _forfeitedInARow + 1;
        if (forfeit is not null && _forfeitedInARow >= MostForfeitedInARow)
        {
            GiveUp($"{_forfeitedInARow} pairs in a row had a forfeit; in the last, {forfeit.Report}");
        }

        Employ(Sender);
    }

    private void Replay(Fault fault)
    {
        var ticket = TakeBack(Sender);
        ticket.Faults.Add(fault);
        Note(ticket, fault, isForfeit: false);
        if (ticket.Faults.Count >= AttemptsAtOnePair)
        {
            var advice = fault.Kind == FaultKind.Hang ? "\n  If it is only slow, raise --timeout." : "";
            var report = fault.Report + advice;
            GiveUp($"pair {ticket.Number} failed {AttemptsAtOnePair} times; the last time, {report}");
        }

        if (!WantsTickets)
        {
            Drop(ticket);
            return;
        }

        _log.Replaying(_address.TuneName, ticket.Number, fault.Summary);

        // First, or an engine that fails every so many pairs could meet the same one each time.
        _unplayed.AddFirst(ticket);
        Dispatch();
    }

    private HeldTicket TakeBack(IActorRef runner)
    {
        var ticket = _playing[runner];
        _playing.Remove(runner);
        return ticket;
    }

    /// <summary>Counts a fault. True for the first of its kind, which alone keeps its whole report.</summary>
    private bool Note(HeldTicket ticket, Fault fault, bool isForfeit)
    {
        _faults = _faults.Plus(FaultCounts.Of([fault]));
        var isFirst = _reported.Add((fault.Kind, isForfeit));
        ticket.Reports.Add(FaultReport.Of(fault, ticket.Number, isForfeit, withText: isFirst));
        return isFirst;
    }

    private void Drop(HeldTicket ticket)
    {
        _held.Remove(ticket.Number);
        _duels?.Release(ticket);
        if (ticket.Faults.Count > 0)
        {
            _address.Source.Tell(new RecordFaults
            {
                Tune = _address.TuneId,
                Faults = FaultCounts.Of(ticket.Faults),
                Reports = { ticket.Reports },
            });
        }
    }

    private void GiveUp(string report)
    {
        _failure ??= report;
        Resize();
    }

    private void Repeat(Tick tick)
    {
        RequestTickets();
        foreach (var ticket in _held.Values)
        {
            if (ticket.Result is { } result && (ticket.CountTick() || tick.IsNewLink))
            {
                Send(result, canWait: false);
            }
        }
    }

    private int TicketsWanted()
    {
        if (!WantsTickets)
        {
            return 0;
        }

        var slots = Math.Max(1, Slots);
        if (_told.IsOneAtATime)
        {
            return slots;
        }

        // The next duel's builds may take as long as all the pairs of this one, so they begin with its first.
        var forNextDuel = _duels is null ? 0 : Math.Max(slots, _duels.PairsPerDuel);
        return slots + Math.Max(forNextDuel, _prefetch.Spare(slots));
    }

    private void RequestTickets() => _address.Source.Tell(
        new RequestTickets
        {
            Tune = _address.TuneId,
            Worker = _address.Worker,
            Slots = TicketsWanted(),
            Held = { _held.Keys },
        });

    private void Send(PairPlayed pair, bool canWait) => _address.Source.Tell(
        new RecordPair { Tune = _address.TuneId, Worker = _address.Worker, Pair = pair, CanWait = canWait });

    /// <summary>
    /// How many pairs to play at once. With 0, those in progress finish and no more start. With
    /// <c>IsOneAtATime</c>, a ticket is drawn only after the last result, which makes a tune repeatable. The
    /// <c>Serial</c> comes back in its states, to show that they are from after it.
    /// </summary>
    internal sealed record SetSlots(int Slots, bool IsOneAtATime = false, long Serial = 0)
    {
        /// <summary>Even with no slots, it goes on taking tickets and building their duels.</summary>
        public bool KeepsTickets { get; init; }
    }

    /// <summary>
    /// <c>Held</c> counts unacknowledged results too. <c>Failure</c> is why the pool has given up, if it has.
    /// </summary>
    internal sealed record State(
        int Held, int Playing, long PairsPlayed, FaultCounts Faults, string? Failure, long Serial)
    {
        public static readonly State Fresh = new(0, 0, 0, new FaultCounts(), Failure: null, Serial: 0);
    }

    /// <summary>
    /// All that was sent before the last tick has arrived, or with <c>IsNewLink</c>, any of it may have been lost.
    /// </summary>
    internal sealed record Tick(bool IsNewLink = false);
}
