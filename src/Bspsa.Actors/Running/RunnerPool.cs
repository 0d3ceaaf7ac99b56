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
internal sealed class RunnerPool : ReceiveActor
{
    /// <summary>Enough for each side to fail once, and for one more mishap.</summary>
    public const int AttemptsAtOnePair = 4;

    /// <summary>Bad values can forfeit a run of pairs before the tune moves away from them.</summary>
    public const int ForfeitedPairsInARow = 20;

    private readonly PoolAddress _address;
    private readonly Players _players;
    private readonly ILogger _log;
    private readonly Dictionary<long, HeldTicket> _held = [];
    private readonly Queue<HeldTicket> _unplayed = [];
    private readonly Stack<IActorRef> _idle = [];
    private readonly HashSet<(FaultKind Kind, bool IsForfeit)> _reported = [];
    private readonly Prefetch _prefetch = new();
    private int _slots;
    private int _playing;
    private bool _isOneAtATime;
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
            _isOneAtATime = set.IsOneAtATime;
            Resize(set.Slots);
        });
        Receive<Ticket>(Accept);
        Receive<PairRecorded>(Release);
        Receive<MatchRunner.Ready>(_ => Employ(Sender));
        Receive<MatchRunner.Played>(Deliver);
        Receive<MatchRunner.Failed>(Replay);
        Receive<Tick>(Repeat);
        Receive<GetState>(_ => Sender.Tell(new State(_held.Count, _playing, _pairsPlayed, _faults, _failure)));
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
            _playing++;
            ticket.RestartClock();
            _idle.Pop().Tell(ticket.NextAttempt());
        }
    }

    private void Deliver(MatchRunner.Played played)
    {
        var ticket = _held[played.Ticket];
        _playing--;
        _prefetch.Played(ticket.Elapsed);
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

        Send(ticket.Finish(played.Outcome), canWait: _unplayed.Count > _slots);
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
        _playing--;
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

    private void Repeat(Tick tick)
    {
        RequestTickets();
        foreach (var ticket in _held.Values)
        {
            if (ticket.Result is { } result && (ticket.IsRepeatDue() || tick.IsNewLink))
            {
                Send(result, canWait: false);
            }
        }
    }

    private void RequestTickets() => _address.Source.Tell(
        new RequestTickets
        {
            Tune = _address.TuneId,
            Worker = _address.Worker,
            Slots = _slots + (_isOneAtATime ? 0 : _prefetch.Spare(_slots)),
            Held = { _held.Keys },
        });

    private void Send(PairPlayed pair, bool canWait) => _address.Source.Tell(
        new RecordPair { Tune = _address.TuneId, Worker = _address.Worker, Pair = pair, CanWait = canWait });

    /// <summary>
    /// How many pairs to play at once. With 0, those in progress finish and no more start. With
    /// <c>IsOneAtATime</c>, a ticket is drawn only after the last result, which makes a tune repeatable.
    /// </summary>
    internal sealed record SetSlots(int Slots, bool IsOneAtATime = false);

    internal sealed record GetState;

    /// <summary>
    /// <c>Held</c> counts unacknowledged results too. <c>Failure</c> is why the pool has given up, if it has.
    /// </summary>
    internal sealed record State(int Held, int Playing, long PairsPlayed, FaultCounts Faults, string? Failure);

    /// <summary>
    /// All that was sent before the last tick has arrived, or with <c>IsNewLink</c>, any of it may have been lost.
    /// </summary>
    internal sealed record Tick(bool IsNewLink = false);
}
