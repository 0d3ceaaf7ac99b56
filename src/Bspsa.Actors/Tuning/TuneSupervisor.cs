using Akka.Actor;
using Akka.Pattern;
using Akka.Persistence;
using Bspsa.Chess.Openings;
using Bspsa.Protocol;
using Bspsa.Storage;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Tuning;

/// <summary>
/// Keeps a posterior actor alive. Unlike a plain backoff supervisor, it makes sure before each start that we still
/// hold the tune's lock: two writers that simply retried would take turns and mix their events.
/// </summary>
internal sealed class TuneSupervisor : ReceiveActor, IWithTimers
{
    public const int AttemptsWithoutOutages = 3;

    private readonly TuneCreated _creation;
    private readonly ITuneJournal _journal;
    private readonly TuneHealth _health;
    private readonly ILogger _log;
    private readonly List<(object Command, IActorRef Sender)> _held = [];
    private IActorRef? _posterior;
    private Exception? _cause;
    private int _failures;
    private bool _hasFailed;
    private long _snapshot;
    private long _newestUsable = long.MaxValue;
    private long _pairsAcknowledged;

    public TuneSupervisor(
        TuneCreated creation, IOpenings? openings, ITuneJournal journal, TuneHealth health, ILogger log)
    {
        (_creation, _journal, _health, _log) = (creation, journal, health, log);
        Receive<Start>(_ => Task.Run(() => journal.PrepareToWrite(_newestUsable))
            .PipeTo(Self, success: snapshot => new Prepared(snapshot)));
        Receive<Prepared>(prepared =>
        {
            _snapshot = prepared.Snapshot;
            Context.Watch(
                Context.ActorOf(Props.Create(() => new PosteriorActor(creation, openings, prepared.Snapshot, log))));
        });
        Receive<PosteriorActor.Opened>(opened => Open(Sender, opened.PairsDone));
        Receive<PosteriorActor.Broke>(broke =>
        {
            (_cause, _pairsAcknowledged) = (broke.Cause, Math.Max(_pairsAcknowledged, broke.PairsDone));
            if (broke.IsSnapshotUnusable)
            {
                // An older one, or the events alone, give the same state, so this attempt does not count.
                (_newestUsable, _failures) = (_snapshot - 1, _failures - 1);
            }
        });
        Receive<Terminated>(_ => Retry(_cause ?? new InvalidOperationException("the posterior actor stopped")));
        Receive<Status.Failure>(failure => Retry(failure.Cause));
        ReceiveAny(Route);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Self.Tell(new Start());

    protected override void PostStop() => _health.Stopped.TrySetResult();

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(
        maxNrOfRetries: -1,
        withinTimeMilliseconds: -1,
        Decider.From(cause =>
        {
            _cause = cause;
            return Directive.Stop;
        }),
        loggingEnabled: false);

    private void Open(IActorRef posterior, long pairsDone)
    {
        if (pairsDone < _pairsAcknowledged)
        {
            _log.PairsLost(_creation.Spec.Name, _pairsAcknowledged - pairsDone);
        }

        if (_health.Outage is not null)
        {
            _log.JournalIsBack(_creation.Spec.Name);
        }

        (_posterior, _health.Outage, _pairsAcknowledged, _newestUsable) = (posterior, null, 0, long.MaxValue);
        _held.ForEach(held => posterior.Tell(held.Command, held.Sender));
        _held.Clear();

        // A full disk can take a claim and refuse the next pair, so only time without a failure clears the count.
        Timers.StartSingleTimer(nameof(Start), new Steady(), TimeSpan.FromSeconds(10));
    }

    private void Route(object message)
    {
        if (message is Steady)
        {
            _failures = 0;
        }
        else if (_posterior is not null)
        {
            _posterior.Forward(message);
        }
        else if (!_hasFailed)
        {
            // After a failure nothing is held: pools repeat themselves, and an asker must not be obeyed long after.
            _held.Add((message, Sender));
        }
    }

    private void Retry(Exception cause)
    {
        (_posterior, _cause, _hasFailed) = (null, null, true);
        _held.Clear();
        var failure = cause as StoreException ?? cause.InnerException as StoreException ?? _journal.Explain(
            cause is OpenCircuitException or RecoveryTimedOutException ? new TimeoutException(cause.Message) : cause);
        if (!failure.IsOutage && (++_failures >= AttemptsWithoutOutages || cause is StoreException))
        {
            _health.Stopped.TrySetException(failure);
            Context.Stop(Self);
            return;
        }

        if (failure.IsOutage && _health.Outage is null)
        {
            _health.Outage = failure.Message;
            _log.JournalIsAway(_creation.Spec.Name, failure.Message);
        }

        Timers.StartSingleTimer(nameof(Start), new Start(), TimeSpan.FromSeconds(1));
    }

    private sealed record Start;

    private sealed record Prepared(long Snapshot);

    private sealed record Steady;
}
