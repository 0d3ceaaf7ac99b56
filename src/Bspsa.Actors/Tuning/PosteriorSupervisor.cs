using Akka.Actor;
using Akka.Pattern;
using Akka.Persistence;
using Bspsa.Protocol;
using Bspsa.Storage;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Tuning;

/// <summary>
/// Keeps a posterior actor alive. Unlike a plain backoff supervisor, it makes sure before each start that we still
/// hold the tune's lock: two writers that simply retried would take turns and mix their events. It tells its parent
/// of an outage, and fails if the journal cannot be written any more.
/// </summary>
internal sealed class PosteriorSupervisor : ReceiveActor, IWithTimers
{
    public const int AttemptsWithoutOutages = 3;

    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(1);

    /// <summary>A full disk can take a claim and refuse the next pair, so only time clears the failures.</summary>
    private static readonly TimeSpan UntilSteady = TimeSpan.FromSeconds(10);

    private readonly TuneCreated _creation;
    private readonly ITuneJournal _journal;
    private readonly ILogger _log;

    /// <summary>Null until it has opened.</summary>
    private IActorRef? _posterior;

    /// <summary>Why the posterior is about to stop.</summary>
    private Exception? _cause;

    private int _failures;
    private bool _isJournalAway;
    private long _snapshotInUse;
    private long _newestUsableSnapshot = long.MaxValue;

    /// <summary>By posteriors that broke. The next may find fewer, if the database has lost some.</summary>
    private long _pairsAcknowledged;

    // Each new posterior is given these again, since the database may have lost them. Pools repeat themselves.
    private Amend? _lastAmend;
    private SpendTime? _lastSpent;

    public PosteriorSupervisor(TuneCreated creation, ITuneJournal journal, ILogger log)
    {
        _creation = creation;
        _journal = journal;
        _log = log;
        Receive<Prepare>(_ => PrepareAsync(_newestUsableSnapshot).PipeTo(Self));
        Receive<Prepared>(prepared => StartPosterior(prepared.SoundSnapshot));
        Receive<Status.Failure>(failure => Retry(failure.Cause));
        Receive<JournalWriter.Opened>(Welcome);
        Receive<Steady>(_ => _failures = 0);
        Receive<JournalWriter.Broke>(NoteBreak);
        Receive<Terminated>(_ => Retry(_cause ?? new InvalidOperationException("the posterior actor stopped")));
        Receive<Published>(published => Context.Parent.Tell(published));
        ReceiveAny(PassOn);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private string Name => _creation.Spec.Name;

    protected override void PreStart() => Self.Tell(new Prepare());

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(cause =>
    {
        _cause = cause;
        return Directive.Stop;
    });

    private Task<Prepared> PrepareAsync(long newestSnapshot) =>
        Task.Run(() => new Prepared(_journal.PrepareToWrite(newestSnapshot)));

    private void StartPosterior(long snapshot)
    {
        _snapshotInUse = snapshot;
        Context.Watch(Context.ActorOf(Props.Create(() => new PosteriorActor(_creation, snapshot, _log))));
    }

    private void Welcome(JournalWriter.Opened opened)
    {
        _log.SayReopened(Name, pairsLost: _pairsAcknowledged - opened.PairsDone, _isJournalAway);
        _posterior = Sender;
        _isJournalAway = false;
        _pairsAcknowledged = 0;
        _newestUsableSnapshot = long.MaxValue;
        if (_lastAmend is not null)
        {
            _posterior.Tell(_lastAmend);
        }

        if (_lastSpent is not null)
        {
            _posterior.Tell(_lastSpent);
        }

        // It has the timer's name, so that a retry cancels it.
        Timers.StartSingleTimer(nameof(Prepare), new Steady(), UntilSteady);
    }

    private void PassOn(object command)
    {
        if (command is SpendTime spent)
        {
            _lastSpent = spent;
        }
        else if (command is Amend amend)
        {
            if (amend.Spec.Hours != _lastAmend?.Spec.Hours || amend.Spec.MostPairs != _lastAmend.Spec.MostPairs)
            {
                // Its estimate of the pairs was for another budget.
                _lastSpent = null;
            }

            _lastAmend = amend;
        }

        _posterior?.Forward(command);
    }

    private void NoteBreak(JournalWriter.Broke broke)
    {
        _cause = broke.Cause;
        _pairsAcknowledged = Math.Max(_pairsAcknowledged, broke.PairsDone);
        if (broke.IsSnapshotUnusable)
        {
            // An older snapshot, or the events alone, give the same state, so this attempt does not count.
            _newestUsableSnapshot = _snapshotInUse - 1;
            _failures--;
        }
    }

    private void Retry(Exception cause)
    {
        _posterior = null;
        _cause = null;
        var failure = Explain(cause);
        if (!failure.IsOutage)
        {
            _failures++;
            if (_failures >= AttemptsWithoutOutages || cause is StoreException)
            {
                throw failure;
            }
        }
        else if (!_isJournalAway)
        {
            _isJournalAway = true;
            _log.JournalIsAway(Name, failure.Message);
            Context.Parent.Tell(failure);
        }

        Timers.StartSingleTimer(nameof(Prepare), new Prepare(), BetweenAttempts);
    }

    private StoreException Explain(Exception cause) => cause switch
    {
        StoreException explained => explained,
        { InnerException: StoreException explained } => explained,
        OpenCircuitException or RecoveryTimedOutException => _journal.Explain(new TimeoutException(cause.Message)),
        _ => _journal.Explain(cause),
    };

    private sealed record Prepare;

    private sealed record Prepared(long SoundSnapshot);

    private sealed record Steady;
}
