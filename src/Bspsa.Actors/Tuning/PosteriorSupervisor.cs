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

    private IActorRef? _posterior;
    private Exception? _cause;

    public PosteriorSupervisor(TuneCreated creation, ITuneJournal journal, ILogger log)
    {
        var (name, failures, isAway) = (creation.Spec.Name, 0, false);
        var (snapshot, newestUsable, pairsAcknowledged) = (0L, long.MaxValue, 0L);

        // Each new posterior is given these again, since the database may have lost them. Pools repeat themselves.
        List<object> standing = [];
        void Retry(Exception cause)
        {
            (_posterior, _cause) = (null, null);
            var failure = cause as StoreException ?? cause.InnerException as StoreException ?? journal.Explain(
                cause is OpenCircuitException or RecoveryTimedOutException
                    ? new TimeoutException(cause.Message)
                    : cause);
            if (!failure.IsOutage && (++failures >= AttemptsWithoutOutages || cause is StoreException))
            {
                throw failure;
            }

            if (failure.IsOutage && !isAway)
            {
                isAway = true;
                log.JournalIsAway(name, failure.Message);
                Context.Parent.Tell(failure);
            }

            Timers.StartSingleTimer(nameof(Start), new Start(), TimeSpan.FromSeconds(1));
        }

        Receive<Start>(_ => Task.Run(() => journal.PrepareToWrite(newestUsable)).PipeTo(Self));
        Receive<long>(sound =>
        {
            snapshot = sound;
            Context.Watch(Context.ActorOf(Props.Create(() => new PosteriorActor(creation, sound, log))));
        });
        Receive<JournalWriter.Opened>(opened =>
        {
            log.SayReopened(name, pairsLost: pairsAcknowledged - opened.PairsDone, isAway);
            (_posterior, isAway, pairsAcknowledged, newestUsable) = (Sender, false, 0, long.MaxValue);
            standing.ForEach(command => Sender.Tell(command));

            // A full disk can take a claim and refuse the next pair, so only time without a failure clears the count.
            Timers.StartSingleTimer(nameof(Start), new Steady(), TimeSpan.FromSeconds(10));
        });
        Receive<Steady>(_ => failures = 0);
        Receive<JournalWriter.Broke>(broke =>
        {
            (_cause, pairsAcknowledged) = (broke.Cause, Math.Max(pairsAcknowledged, broke.PairsDone));

            // An older snapshot, or the events alone, give the same state, so this attempt does not count.
            (newestUsable, failures) =
                broke.IsSnapshotUnusable ? (snapshot - 1, failures - 1) : (newestUsable, failures);
        });
        Receive<Terminated>(_ => Retry(_cause ?? new InvalidOperationException("the posterior actor stopped")));
        Receive<Status.Failure>(failure => Retry(failure.Cause));
        Receive<Published>(published => Context.Parent.Tell(published));
        ReceiveAny(command =>
        {
            standing = command is Amend ? [command] : command is SpendTime ? [standing[0], command] : standing;
            _posterior?.Forward(command);
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Self.Tell(new Start());

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(cause =>
    {
        _cause = cause;
        return Directive.Stop;
    });

    private sealed record Start;

    private sealed record Steady;
}
