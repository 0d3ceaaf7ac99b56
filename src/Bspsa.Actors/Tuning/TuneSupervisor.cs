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
    private readonly TaskCompletionSource _stopped;
    private readonly ILogger _log;
    private readonly List<(object Command, IActorRef Sender)> _held = [];
    private IActorRef? _posterior;
    private Exception? _cause;
    private int _failures;
    private bool _hasFailed;
    private bool _isAway;

    /// <summary>
    /// Starts supervising. <c>stopped</c> fails with a <see cref="StoreException"/> if it has to give up.
    /// </summary>
    public TuneSupervisor(
        TuneCreated creation, IOpenings? openings, ITuneJournal journal, TaskCompletionSource stopped, ILogger log)
    {
        (_creation, _journal, _stopped, _log) = (creation, journal, stopped, log);
        Receive<Start>(_ => Task.Run(journal.PrepareToWrite).PipeTo(Self, success: snapshot => new Prepared(snapshot)));
        Receive<Prepared>(prepared => Context.Watch(
            Context.ActorOf(Props.Create(() => new PosteriorActor(creation, openings, prepared.Snapshot, log)))));
        Receive<PosteriorActor.Opened>(_ => Open(Sender));
        Receive<PosteriorActor.Broke>(broke => _cause = broke.Cause);
        Receive<Terminated>(_ => Retry(_cause ?? new InvalidOperationException("the posterior actor stopped")));
        Receive<Status.Failure>(failure => Retry(failure.Cause));
        ReceiveAny(Route);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Self.Tell(new Start());

    protected override void PostStop() => _stopped.TrySetResult();

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(
        maxNrOfRetries: -1,
        withinTimeMilliseconds: -1,
        Decider.From(cause =>
        {
            _cause = cause;
            return Directive.Stop;
        }),
        loggingEnabled: false);

    private void Open(IActorRef posterior)
    {
        if (_isAway)
        {
            _log.JournalIsBack(_creation.Spec.Name);
        }

        (_posterior, _isAway) = (posterior, false);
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
            _stopped.TrySetException(failure);
            Context.Stop(Self);
            return;
        }

        if (failure.IsOutage && !_isAway)
        {
            _isAway = true;
            _log.JournalIsAway(_creation.Spec.Name, failure.Message);
        }

        Timers.StartSingleTimer(nameof(Start), new Start(), TimeSpan.FromSeconds(1));
    }

    private sealed record Start;

    private sealed record Prepared(long Snapshot);

    private sealed record Steady;
}
