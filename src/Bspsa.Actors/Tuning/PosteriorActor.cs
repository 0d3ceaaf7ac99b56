using Akka.Actor;
using Bspsa.Protocol;
using Bspsa.Tunes;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Tuning;

/// <summary>
/// Owns one tune's posterior. It draws tickets from it, and takes results one at a time: each is journalled, then
/// applied, and only then acknowledged. It publishes its status to its parent.
/// </summary>
internal sealed class PosteriorActor(TuneCreated creation, long soundSnapshot, ILogger log)
    : JournalWriter(creation, soundSnapshot), IWithTimers
{
    /// <summary>A status costs the optimiser a report, so the pairs of this long share one.</summary>
    private static readonly TimeSpan BetweenStatuses = TimeSpan.FromMilliseconds(200);

    private readonly HashSet<long> _ticketsInWrite = [];
    private readonly HashSet<int> _clustersWarnedOf = [];
    private TicketIssuer _tickets = null!;

    // The tune as it will be once the amendments on their way are applied.
    private TuneSpec? _nextSpec;
    private Phase? _nextPhase;

    /// <summary>A result that came after it, and before its write, could finish the tune after all.</summary>
    private bool _isCancelAsked;

    private Guid _lastAmendId;

    public ITimerScheduler Timers { get; set; } = null!;

    private bool TakesResults => !Tune.IsFinished && Tune.Phase != Phase.Cancelled && !_isCancelAsked;

    protected override void OnOpened() => _tickets = new TicketIssuer(Tune);

    protected override void Obey(object command, IActorRef sender)
    {
        switch (command)
        {
            case RequestTickets request when request.Tune == Tune.Id:
                _tickets.Serve(request, sender);
                break;
            case RecordPair { Pair: not null } result when result.Tune == Tune.Id:
                Record(result, sender);
                break;
            case RecordFaults { Faults.IsPlausible: true } faults
                when faults.Tune == Tune.Id && FaultReport.ArePlausible(faults.Reports):
                Commit(new FaultsNoted { Faults = faults.Faults, Reports = { faults.Reports } }, PublishSoon);
                break;
            case ForgetWorker gone:
                _tickets.Forget(gone.Worker);
                break;
            case Amend amend:
                Adopt(amend);
                break;
            case SpendTime spend when TakesResults:
                Commit(new TimeSpent { Seconds = spend.Seconds, Pairs = _tickets.Limit(spend.Pairs) }, PublishSoon);
                break;
            case GetStatus:
                Commit(null, () => WhenSettled(() => sender.Tell(Tune.Status() with { HasWriter = true })));
                break;
            case StatusIsDue:
                Publish();
                break;
        }
    }

    private void Record(RecordPair result, IActorRef pool)
    {
        var pair = result.Pair;
        if (Tune.Objection(pair) is { } objection)
        {
            log.ResultRefused(Tune.Spec.Name, result.Worker, objection);
            _tickets.Refuse(result, pool);
        }
        else if (TakesResults && Tune.Needs(pair.Ticket) && !_ticketsInWrite.Contains(pair.Ticket))
        {
            _ticketsInWrite.Add(pair.Ticket);
            Commit(pair, () => Acknowledge(result, pool), waitsForTheNext: result.CanWait);
        }
        else
        {
            // A repeat waits its turn too, so that it is not acknowledged before the original is safe.
            Commit(null, () => _tickets.Acknowledge(result, pool));
        }
    }

    private void Acknowledge(RecordPair applied, IActorRef pool)
    {
        _ticketsInWrite.Remove(applied.Pair.Ticket);
        _tickets.Acknowledge(applied, pool);
        log.WarnOfFaults(Tune, applied.Pair.Faults, _clustersWarnedOf);
        PublishSoon();
    }

    private void Adopt(Amend amend)
    {
        var was = _nextSpec?.Following(Tune.Spec) ?? Tune.Spec;
        var spec = amend.Spec.Following(was);
        var isNew = !spec.Equals(was) && TuneState.CanBecome(was, spec);
        _nextSpec = isNew ? spec : was;
        _isCancelAsked = amend.Phase?.Phase == Phase.Cancelled;
        _tickets.Renew(amend.Openings, isNew);
        Commit(isNew ? new TuneAmended { Spec = spec } : null, () => ChangePhase(amend));
    }

    /// <summary>Only once the results before it are applied, since those may have finished the tune.</summary>
    private void ChangePhase(Amend amend)
    {
        var change = amend.Phase;
        var isTooLate = Tune.IsFinished && change?.Phase == Phase.Cancelled;
        if (isTooLate || change?.Phase == (_nextPhase ?? Tune.Phase))
        {
            change = null;
        }

        _nextPhase = change?.Phase ?? _nextPhase;
        Commit(change, () =>
        {
            _lastAmendId = amend.Id;
            Publish();
        });
    }

    private void PublishSoon()
    {
        if (Tune.IsFinished)
        {
            Publish();
        }
        else if (!Timers.IsTimerActive(nameof(StatusIsDue)))
        {
            Timers.StartSingleTimer(nameof(StatusIsDue), new StatusIsDue(), BetweenStatuses);
        }
    }

    private void Publish() =>
        WhenSettled(() => Context.Parent.Tell(new Published(Tune.Status() with { HasWriter = true }, _lastAmendId)));

    private sealed record StatusIsDue;
}
