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
    private TicketDesk _desk = null!;
    private Amend? _asked;
    private Amend? _journalled;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void OnOpened() => _desk = new TicketDesk(Tune);

    protected override void Obey(object command, IActorRef sender)
    {
        switch (command)
        {
            case RequestTickets request when request.Tune == Tune.Id:
                _desk.Serve(request, sender);
                break;
            case RecordPair { Pair: not null } result when result.Tune == Tune.Id:
                Record(result, sender);
                break;
            case RecordFaults { Faults.IsPlausible: true } faults
                when faults.Tune == Tune.Id && FaultReport.ArePlausible(faults.Reports):
                Commit(new FaultsNoted { Faults = faults.Faults, Reports = { faults.Reports } }, PublishSoon);
                break;
            case ForgetWorker gone:
                _desk.Forget(gone.Worker);
                break;
            case Amend amend:
                Adopt(amend);
                break;
            case SpendTime spend when !Tune.IsFinished:
                Commit(new TimeSpent { Seconds = spend.Seconds, Pairs = _desk.Limit(spend.Pairs) }, PublishSoon);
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
            _desk.Refuse(result, pool);
        }
        else if (Tune.Needs(pair.Ticket) && !Tune.IsFinished && Tune.Phase != Phase.Cancelled
            && _ticketsInWrite.Add(pair.Ticket))
        {
            void Applied()
            {
                _ticketsInWrite.Remove(pair.Ticket);
                _desk.Acknowledge(result, pool);
                log.WarnOfFaults(Tune, pair.Faults, _clustersWarnedOf);
                PublishSoon();
            }

            Commit(pair, Applied, waitsForTheNext: result.CanWait);
        }
        else
        {
            // A repeat waits its turn too, so that it is not acknowledged before the original is safe.
            Commit(null, () => _desk.Acknowledge(result, pool));
        }
    }

    private void Adopt(Amend amend)
    {
        // The one before it may not have been applied yet.
        var (was, phase) = (_asked?.Spec.Following(Tune.Spec) ?? Tune.Spec, _asked?.Phase?.Phase ?? Tune.Phase);
        var spec = amend.Spec.Following(was);
        var isNew = !spec.Equals(was) && TuneState.CanBecome(was, spec);
        _asked = new Amend(isNew ? spec : was, Phase: amend.Phase ?? _asked?.Phase);
        _desk.Renew(amend.Openings, isNew);
        Commit(isNew ? new TuneAmended { Spec = spec } : null, () => { });
        Commit(amend.Phase?.Phase == phase ? null : amend.Phase, () =>
        {
            _journalled = amend;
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
        WhenSettled(() => Context.Parent.Tell(new Published(Tune.Status() with { HasWriter = true }, _journalled)));

    private sealed record StatusIsDue;
}
