using Akka.Actor;
using Akka.Persistence;
using Bspsa.Chess.Openings;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Google.Protobuf;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Tuning;

/// <summary>
/// Owns one tune's posterior. Results that arrive during a write are committed together in the next one; each is
/// applied, and only then acknowledged. It stops if a write fails, and its supervisor starts another.
/// </summary>
internal sealed class PosteriorActor : UntypedPersistentActor
{
    /// <summary>Small enough that a busy tune always has one batch to write while it applies another.</summary>
    private const int LargestBatch = 500;

    private readonly TuneCreated _creation;
    private readonly IOpenings? _openings;
    private readonly ILogger _log;
    private readonly SnapshotSchedule _snapshots;
    private readonly Queue<(IMessage? Event, Action Then)> _waiting = [];
    private readonly HashSet<long> _ticketsInWrite = [];
    private readonly List<IActorRef> _awaitingTheEnd = [];
    private readonly HashSet<int> _clustersWarnedOf = [];
    private TuneState? _tune;
    private TicketDesk? _desk;
    private TuneSpec? _latestSpec;
    private long _recoveredThrough;
    private int _unappliedBatches;
    private bool _isWriting;
    private bool _isWritingOwed;

    /// <param name="creation">Journalled if the journal is empty.</param>
    /// <param name="openings">Null for a judge.</param>
    /// <param name="soundSnapshot">The newest snapshot known to be undamaged, or 0.</param>
    /// <param name="log">For warnings to the user.</param>
    public PosteriorActor(TuneCreated creation, IOpenings? openings, long soundSnapshot, ILogger log)
    {
        (_creation, _openings, _log) = (creation, openings, log);
        _snapshots = new SnapshotSchedule(soundSnapshot);
        Recovery = new Recovery(
            soundSnapshot == 0 ? SnapshotSelectionCriteria.None : new SnapshotSelectionCriteria(soundSnapshot));
    }

    public override string PersistenceId => _creation.Spec.Name;

    public override Recovery Recovery { get; }

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: TuneSnapshot snapshot }:
                (_tune, _recoveredThrough) = (Restore(snapshot), LastSequenceNr);
                break;
            case IMessage happened:
                RequireEventsThrough(LastSequenceNr - 1);
                (_tune, _recoveredThrough) = (TuneState.After(_tune, happened), LastSequenceNr);
                break;
            case RecoveryCompleted:
                RequireEventsThrough(LastSequenceNr);

                // Persist holds back every command until this is in.
                Persist<IMessage>(_tune is null ? _creation : new WriterClaimed(), happened =>
                {
                    _tune = TuneState.After(_tune, happened);
                    _desk = new TicketDesk(_tune, _openings);
                    Context.Parent.Tell(new Opened(_tune.PairsDone));
                    WriteWhatIsOwed(_tune);
                });
                break;
        }
    }

    protected override void OnCommand(object message)
    {
        if (_tune is not { } tune || _desk is not { } desk)
        {
            return;
        }

        var sender = Sender;
        switch (message)
        {
            case RequestTickets request when request.Tune == tune.Id:
                desk.Serve(request, sender);
                break;
            case RecordPair { Pair: not null } result when result.Tune == tune.Id:
                Record(tune, desk, result, sender);
                break;
            case RecordFaults { Faults.IsPlausible: true } faults
                when faults.Tune == tune.Id && FaultReport.ArePlausible(faults.Reports):
                Commit(new FaultsNoted { Faults = faults.Faults, Reports = { faults.Reports } }, () => { });
                break;
            case GetStatus:
                Commit(null, () => Report(tune, sender));
                break;
            case Amend amend:
                Commit(Amendment(tune, amend.Spec), () => Report(tune, sender));
                break;
            case SpendTime spend:
                Commit(
                    tune.IsFinished ? null : new TimeSpent { Seconds = spend.Seconds, Pairs = desk.Limit(spend.Pairs) },
                    () => Report(tune, sender));
                break;
            case ChangePhase change:
                Commit(new PhaseChanged { Phase = change.Phase, Reason = change.Reason }, () => Report(tune, sender));
                break;
            case ForgetWorker gone:
                desk.Forget(gone.Worker);
                break;
            case SaveSnapshotSuccess or SaveSnapshotFailure:
                EndSnapshot(tune, saved: message is SaveSnapshotSuccess);
                break;
        }
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) =>
        Context.Parent.Tell(new Broke(cause, _tune?.PairsDone ?? 0));

    protected override void OnRecoveryFailure(Exception reason, object? message = null) =>
        Context.Parent.Tell(new Broke(reason, 0));

    // Going on would leave a hole in the sequence numbers.
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) =>
        throw new InvalidOperationException("The journal rejected an event.", cause);

    private static TuneState Restore(TuneSnapshot snapshot)
    {
        try
        {
            return new TuneState(snapshot);
        }
        catch (InvalidDataException layout)
        {
            Context.Parent.Tell(new Broke(layout, 0, IsSnapshotUnusable: true));
            throw;
        }
    }

    // Akka replays whatever rows it finds, and says nothing of one that is not there.
    private void RequireEventsThrough(long number)
    {
        if (_recoveredThrough < number)
        {
            throw new InvalidDataException(
                $"event {_recoveredThrough + 1} of '{PersistenceId}' is missing; restore the store from a back-up, "
                + "or run `bspsa repair`");
        }
    }

    /// <summary>Null if it changes nothing, or if it may not: one that comes late must not undo an extension.</summary>
    private TuneAmended? Amendment(TuneState tune, TuneSpec spec)
    {
        var latest = _latestSpec?.Following(tune.Spec) ?? tune.Spec;
        if ((spec = spec.Following(latest)).Equals(latest) || !TuneState.CanBecome(latest, spec))
        {
            return null;
        }

        _latestSpec = spec;
        return new TuneAmended { Spec = spec };
    }

    private void Record(TuneState tune, TicketDesk desk, RecordPair result, IActorRef pool)
    {
        var pair = result.Pair;
        if (tune.Objection(pair) is { } objection)
        {
            _log.ResultRefused(tune.Spec.Name, result.Worker, objection);
            desk.Refuse(result, pool);
            return;
        }

        // A repeat waits its turn too, so that it is not acknowledged before the original is safe.
        var isNew = tune.Needs(pair.Ticket) && !tune.IsFinished && tune.Phase != Phase.Cancelled
            && _ticketsInWrite.Add(pair.Ticket);
        Commit(isNew ? pair : null, () =>
        {
            if (isNew)
            {
                _ticketsInWrite.Remove(pair.Ticket);
            }

            desk.Acknowledge(result, pool);
            if (isNew && pair.Faults is not null)
            {
                _log.WarnIfTimeLossesAreFrequent(tune, pair.Faults.TimeLosses);
                _log.WarnOfNewClusters(tune, _clustersWarnedOf);
            }
        });
    }

    /// <summary>
    /// Runs <paramref name="then"/> once the event, if any, and all earlier ones are journalled and applied.
    /// </summary>
    private void Commit(IMessage? happened, Action then)
    {
        _waiting.Enqueue((happened, then));
        WriteNextBatch();
    }

    private void WriteNextBatch()
    {
        while (!_isWriting && _waiting.Count > 0)
        {
            var events = _waiting.Take(LargestBatch).Select(entry => entry.Event).OfType<IMessage>().ToArray();
            if (events.Length == 0 && _unappliedBatches > 0)
            {
                return;
            }

            var thens = new Action[Math.Min(_waiting.Count, LargestBatch)];
            for (var i = 0; i < thens.Length; i++)
            {
                thens[i] = _waiting.Dequeue().Then;
            }

            if (events.Length == 0)
            {
                Array.ForEach(thens, then => then());
            }
            else
            {
                Write(events, thens);
            }
        }
    }

    /// <summary>One write at a time, so that none can land after one that failed.</summary>
    private void Write(IMessage[] events, Action[] thens)
    {
        _isWriting = true;
        _unappliedBatches++;
        var applied = 0;
        PersistAllAsync(events, happened =>
        {
            var tune = TuneState.After(_tune, happened);
            if (++applied == 1)
            {
                // A write is atomic, so all of it is in, and the next can begin.
                _isWriting = false;
            }

            if (applied == events.Length)
            {
                _unappliedBatches--;
                WriteWhatIsOwed(tune);
                SnapshotIfDue(tune);
                Array.ForEach(thens, then => then());
            }

            if (applied == 1 || applied == events.Length)
            {
                WriteNextBatch();
            }
        });
    }

    private void WriteWhatIsOwed(TuneState tune)
    {
        if (!_isWritingOwed && tune.Owed() is { } owed)
        {
            _isWritingOwed = true;
            Commit(owed, () =>
            {
                _isWritingOwed = false;
                WriteWhatIsOwed(tune);
                AnswerThoseWaiting(tune);
            });
        }
    }

    private void SnapshotIfDue(TuneState tune)
    {
        if (!_isWritingOwed && _snapshots.TryBegin(LastSequenceNr, isLast: tune.IsFinished))
        {
            SaveSnapshot(tune.ToSnapshot());
        }
    }

    private void EndSnapshot(TuneState tune, bool saved)
    {
        // A failure costs only time: the events are all there.
        if (_snapshots.End(saved) is > 1 and var fallback && saved)
        {
            DeleteSnapshots(new SnapshotSelectionCriteria(fallback - 1));
        }

        AnswerThoseWaiting(tune);
    }

    private void AnswerThoseWaiting(TuneState tune)
    {
        SnapshotIfDue(tune);
        var askers = _awaitingTheEnd.ToList();
        _awaitingTheEnd.Clear();
        askers.ForEach(asker => Report(tune, asker));
    }

    private void Report(TuneState tune, IActorRef asker)
    {
        // Whoever hears "finished" will stop us.
        if (tune.IsFinished && (_snapshots.IsSaving || _isWritingOwed))
        {
            _awaitingTheEnd.Add(asker);
        }
        else
        {
            asker.Tell(tune.Status() with { HasWriter = true });
        }
    }

    /// <summary>To the parent: it has recovered, and its first write went in.</summary>
    internal sealed record Opened(long PairsDone);

    /// <summary>To the parent: why it is about to stop.</summary>
    internal sealed record Broke(Exception Cause, long PairsDone, bool IsSnapshotUnusable = false);
}
