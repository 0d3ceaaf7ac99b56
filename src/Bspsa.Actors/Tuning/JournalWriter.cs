using Akka.Actor;
using Akka.Persistence;
using Bspsa.Protocol;
using Bspsa.Tunes;
using Google.Protobuf;

namespace Bspsa.Actors.Tuning;

/// <summary>
/// Keeps a tune's state equal to its journal. Events that come during a write are committed together in the next.
/// It stops if a write fails, and its supervisor starts another.
/// </summary>
/// <param name="creation">Journalled if the journal is empty.</param>
/// <param name="soundSnapshot">The newest snapshot known to be undamaged, or 0.</param>
internal abstract class JournalWriter(TuneCreated creation, long soundSnapshot) : UntypedPersistentActor
{
    /// <summary>Small enough that a busy tune always has one batch to write while it applies another.</summary>
    private const int LargestBatch = 500;

    private readonly SnapshotSchedule _snapshots = new(soundSnapshot);
    private readonly List<Entry> _waiting = [];
    private readonly Queue<Action> _onceSettled = [];
    private TuneState? _tune;
    private long _recoveredThrough;
    private int _unappliedBatches;
    private bool _isWriting;
    private bool _isWritingOwed;

    public override string PersistenceId => creation.Spec.Name;

    public override Recovery Recovery =>
        new(soundSnapshot == 0 ? SnapshotSelectionCriteria.None : new SnapshotSelectionCriteria(soundSnapshot));

    /// <summary>It exists before the first command.</summary>
    protected TuneState Tune => _tune!;

    protected abstract void OnOpened();

    protected abstract void Obey(object command, IActorRef sender);

    /// <summary>Runs <paramref name="then"/> once the event, if any, and all earlier ones are applied.</summary>
    protected void Commit(IMessage? happened, Action then, bool waitsForTheNext = false)
    {
        _waiting.Add(new Entry(happened, then));
        if (!waitsForTheNext)
        {
            WriteNextBatch();
        }
    }

    /// <summary>
    /// Whoever hears "finished" will stop us, so that waits until the result and its snapshot are in.
    /// </summary>
    protected void WhenSettled(Action tell)
    {
        _onceSettled.Enqueue(tell);
        TellIfSettled();
    }

    protected sealed override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: TuneSnapshot snapshot }:
                _tune = new TuneState(snapshot);
                _recoveredThrough = LastSequenceNr;
                break;
            case IMessage happened:
                RequireEventsThrough(LastSequenceNr - 1);
                _tune = TuneState.After(_tune, happened);
                _recoveredThrough = LastSequenceNr;
                break;
            case RecoveryCompleted:
                RequireEventsThrough(LastSequenceNr);

                // Persist holds back every command until this is in.
                Persist<IMessage>(_tune is null ? creation : new WriterClaimed(), happened =>
                {
                    _tune = TuneState.After(_tune, happened);
                    OnOpened();
                    Context.Parent.Tell(new Opened(Tune.PairsDone));
                    WriteWhatIsOwed();
                });
                break;
        }
    }

    protected sealed override void OnCommand(object message)
    {
        if (message is SaveSnapshotSuccess or SaveSnapshotFailure)
        {
            EndSnapshot(isSaved: message is SaveSnapshotSuccess);
        }
        else
        {
            Obey(message, Sender);
        }
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) =>
        Context.Parent.Tell(new Broke(cause, _tune?.PairsDone ?? 0));

    protected override void OnRecoveryFailure(Exception reason, object? message = null)
    {
        var isSnapshotUnusable = soundSnapshot > 0 && _tune is null && reason is InvalidDataException;
        Context.Parent.Tell(new Broke(reason, PairsDone: 0, isSnapshotUnusable));
    }

    // Going on would leave a hole in the sequence numbers.
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) =>
        throw new InvalidOperationException("The journal rejected an event.", cause);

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

    private void EndSnapshot(bool isSaved)
    {
        // A failure costs only time: the events are all there.
        var fallback = _snapshots.End(isSaved);
        if (isSaved && fallback > 1)
        {
            DeleteSnapshots(new SnapshotSelectionCriteria(fallback - 1));
        }

        WriteWhatIsOwed();
    }

    /// <summary>One write at a time, so that none can land after one that failed.</summary>
    private void WriteNextBatch()
    {
        while (!_isWriting && _waiting.Count > 0)
        {
            var batch = _waiting[..Math.Min(_waiting.Count, LargestBatch)];
            var events = batch.Select(entry => entry.Event).OfType<IMessage>().ToArray();
            if (events is [] && _unappliedBatches > 0)
            {
                // It has nothing to write, but must still wait for all that came before it.
                return;
            }

            _waiting.RemoveRange(0, batch.Count);
            if (events is [])
            {
                Conclude(batch);
            }
            else
            {
                Write(batch, events);
            }
        }
    }

    private void Write(List<Entry> batch, IMessage[] events)
    {
        var applied = 0;
        _isWriting = true;
        _unappliedBatches++;
        PersistAllAsync(events, happened =>
        {
            TuneState.After(_tune, happened);
            applied++;
            var isFirst = applied == 1;
            var isLast = applied == events.Length;
            if (isFirst)
            {
                // A write is atomic, so all of it is in, and the next can begin.
                _isWriting = false;
            }

            if (isLast)
            {
                _unappliedBatches--;
                WriteWhatIsOwed();
                Conclude(batch);
            }

            if (isFirst || isLast)
            {
                WriteNextBatch();
            }
        });
    }

    private static void Conclude(List<Entry> batch)
    {
        foreach (var entry in batch)
        {
            entry.Then();
        }
    }

    /// <summary>An event that the journal lacks, and after that a snapshot, if one is due.</summary>
    private void WriteWhatIsOwed()
    {
        if (!_isWritingOwed && Tune.Owed() is { } owed)
        {
            _isWritingOwed = true;
            Commit(owed, () =>
            {
                _isWritingOwed = false;
                WriteWhatIsOwed();
            });
        }
        else if (!_isWritingOwed && _snapshots.TryBegin(LastSequenceNr, isLast: Tune.IsFinished))
        {
            SaveSnapshot(Tune.ToSnapshot());
        }

        TellIfSettled();
    }

    private void TellIfSettled()
    {
        var isConcluding = Tune.IsFinished && (_snapshots.IsSaving || _isWritingOwed);
        while (!isConcluding && _onceSettled.TryDequeue(out var tell))
        {
            tell();
        }
    }

    /// <summary>To the parent: it has recovered, and its first write went in.</summary>
    internal sealed record Opened(long PairsDone);

    /// <summary>To the parent: why it is about to stop.</summary>
    internal sealed record Broke(Exception Cause, long PairsDone, bool IsSnapshotUnusable = false);

    private readonly record struct Entry(IMessage? Event, Action Then);
}
