using Akka.Actor;
using Bspsa.Matches;
using Bspsa.Protocol;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Running;

/// <summary>Who a pool is, and where its tickets come from.</summary>
internal sealed record PoolAddress(string TuneId, string TuneName, string Worker, IActorRef Source);

/// <summary>
/// One machine's runners for one tune. It pulls tickets, replays a pair that failed, and keeps each result until the
/// posterior actor has acknowledged it.
/// </summary>
internal sealed class RunnerPool : ReceiveActor, IWithTimers
{
    /// <summary>Enough for each side to fail once, and for one more mishap.</summary>
    public const int AttemptsAtOnePair = 4;

    /// <summary>Bad values can forfeit a run of pairs before the tune moves away from them.</summary>
    public const int ForfeitedPairsInARow = 20;

    private const int TicksBeforeResending = 2;

    private readonly PoolAddress _address;
    private readonly Players _players;
    private readonly ILogger _log;
    private readonly Dictionary<long, HeldTicket> _held = [];
    private readonly Queue<HeldTicket> _unplayed = [];
    private readonly Stack<IActorRef> _idle = [];
    private readonly HashSet<(FaultKind Kind, bool IsForfeit)> _reported = [];
    private int _slots;
    private int _spare;
    private int _runners;
    private int _forfeitedInARow;
    private long _pairsPlayed;
    private FaultCounts _faults = new();
    private string? _failure;

    public RunnerPool(PoolAddress address, Players players, ILogger log)
    {
        (_address, _players, _log) = (address, players, log);
        Receive<SetSlots>(set =>
        {
            _spare = set.Spare;
            Resize(set.Slots);
        });
        Receive<Ticket>(Accept);
        Receive<PairRecorded>(recorded =>
        {
            if (recorded.Tune == address.TuneId && _held.GetValueOrDefault(recorded.Ticket)?.Result is not null)
            {
                _held.Remove(recorded.Ticket);
            }
        });
        Receive<MatchRunner.Ready>(_ => Employ(Sender));
        Receive<MatchRunner.Played>(Deliver);
        Receive<MatchRunner.Failed>(Replay);
        Receive<Tick>(_ => Repeat());
        Receive<GetState>(_ => Sender.Tell(new State(_held.Count, _pairsPlayed, _faults, _failure)));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromSeconds(1));

    private void Resize(int slots)
    {
        _slots = _failure is null ? slots : 0;
        for (; _runners < _slots; _runners++)
        {
            Context.ActorOf(MatchRunner.Supervised(Self, _players));
        }

        while (_slots == 0 && _unplayed.TryDequeue(out var dropped))
        {
            Drop(dropped);
        }

        Dispatch();
        RequestTickets();
    }

    private void Accept(Ticket ticket)
    {
        var isOurs = ticket.Tune == _address.TuneId && ticket is { Plus: not null, Minus: not null };
        if (isOurs && _slots > 0 && !_held.ContainsKey(ticket.Number))
        {
            _unplayed.Enqueue(_held[ticket.Number] = new HeldTicket(ticket));
            Dispatch();
        }
    }

    private void Employ(IActorRef runner)
    {
        _idle.Push(runner);
        Dispatch();
    }

    private void Dispatch()
    {
        for (; _runners > _slots && _idle.Count > 0; _runners--)
        {
            Context.Stop(_idle.Pop());
        }

        while (_idle.Count > 0 && _unplayed.TryDequeue(out var ticket))
        {
            _idle.Pop().Tell(ticket.NextAttempt());
        }
    }

    private void Deliver(MatchRunner.Played played)
    {
        var ticket = _held[played.Ticket];
        foreach (var fault in played.Outcome.Faults)
        {
            if (Note(ticket, fault, isForfeit: true))
            {
                _log.Forfeited(_address.TuneName, ticket.Number, fault.Report);
            }
            else if (fault.Kind != FaultKind.TimeLoss)
            {
                _log.Forfeited(_address.TuneName, ticket.Number, fault.Summary);
            }
        }

        Send(ticket.Finish(played.Outcome));
        _pairsPlayed++;
        _faults = played.Outcome.Faults.Count == 0 ? _faults : _faults.Plus(FaultCounts.Of(played.Outcome.Faults));
        var forfeit = played.Outcome.Faults.LastOrDefault(fault => fault.Kind != FaultKind.TimeLoss);
        _forfeitedInARow = forfeit is null ? 0 : _forfeitedInARow + 1;
        if (forfeit is not null && _forfeitedInARow >= ForfeitedPairsInARow)
        {
            GiveUp($"{ForfeitedPairsInARow} pairs in a row had a forfeit; in the last, {forfeit.Report}");
        }

        Employ(Sender);
    }

    private void Replay(MatchRunner.Failed failed)
    {
        var ticket = _held[failed.Ticket];
        ticket.Faults.Add(failed.Fault);
        Note(ticket, failed.Fault, isForfeit: false);
        _faults = _faults.Plus(FaultCounts.Of([failed.Fault]));
        if (ticket.Faults.Count >= AttemptsAtOnePair)
        {
            var advice = failed.Fault.Kind == FaultKind.Hang ? "\n  If it is only slow, raise --timeout." : "";
            var report = failed.Fault.Report + advice;
            GiveUp($"pair {failed.Ticket} failed {AttemptsAtOnePair} times; the last time, {report}");
        }

        if (_slots == 0)
        {
            Drop(ticket);
            return;
        }

        _log.Replaying(_address.TuneName, failed.Ticket, failed.Fault.Summary);
        _unplayed.Enqueue(ticket);
        Dispatch();
    }

    /// <summary>True for the first of its kind, which alone keeps its whole report.</summary>
    private bool Note(HeldTicket ticket, Fault fault, bool isForfeit)
    {
        var isFirst = _reported.Add((fault.Kind, isForfeit));
        ticket.Reports.Add(FaultReport.Of(fault, ticket.Number, isForfeit, withText: isFirst));
        return isFirst;
    }

    private void Drop(HeldTicket ticket)
    {
        _held.Remove(ticket.Number);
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
        Resize(0);
    }

    private void Repeat()
    {
        RequestTickets();
        foreach (var ticket in _held.Values)
        {
            if (ticket.Result is { } result && ++ticket.TicksSinceSent % TicksBeforeResending == 0)
            {
                Send(result);
            }
        }
    }

    private void RequestTickets() => _address.Source.Tell(
        new RequestTickets
        {
            Tune = _address.TuneId,
            Worker = _address.Worker,
            Slots = _slots == 0 ? 0 : _slots + _spare,
            Held = { _held.Keys },
        });

    private void Send(PairPlayed pair) =>
        _address.Source.Tell(new RecordPair { Tune = _address.TuneId, Worker = _address.Worker, Pair = pair });

    /// <summary>
    /// How many pairs to play at once. With 0, those in progress finish and no more start. <c>Spare</c> tickets wait
    /// in the pool, so that a runner goes straight on while its last result is being journalled.
    /// </summary>
    internal sealed record SetSlots(int Slots, int Spare = 0);

    internal sealed record GetState;

    /// <summary>
    /// <c>Held</c> counts unacknowledged results too. <c>Failure</c> is why the pool has given up, if it has.
    /// </summary>
    internal sealed record State(int Held, long PairsPlayed, FaultCounts Faults, string? Failure);

    /// <summary>A second has passed.</summary>
    internal sealed record Tick;
}
