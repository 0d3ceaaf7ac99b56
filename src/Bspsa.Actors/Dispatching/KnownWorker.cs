using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Dispatching;

/// <summary>What the dispatcher has heard from one worker, and has told it.</summary>
/// <param name="name">Its machine's.</param>
/// <param name="invite">The one that it joined with.</param>
/// <param name="isOwn">It is this process's own.</param>
internal sealed class KnownWorker(string name, string invite, bool isOwn)
{
    private Dictionary<string, Part> _parts = [];

    /// <summary>By their generations, which are random.</summary>
    private HashSet<long> _jobsSent = [];

    private DateTime _lastSeen;

    // In the tunes that it no longer reports.
    private long _earlierPairs;
    private FaultCounts _earlierFaults = new();

    public string Name => name;

    public bool IsOwn => isOwn;

    public IActorRef Link { get; private set; } = ActorRefs.Nobody;

    public TuneReport? ReportOn(string tune) => _parts.GetValueOrDefault(tune)?.Report;

    /// <summary>Takes all that it now says of its tunes.</summary>
    public void Hear(IEnumerable<TuneReport> reports, IActorRef link)
    {
        if (!link.Equals(Link))
        {
            // What was sent by the old link may not have arrived.
            Link = link;
            _jobsSent.Clear();
        }

        var before = _parts;
        _parts = [];
        _lastSeen = DateTime.UtcNow;
        foreach (var report in reports)
        {
            var meter = before.GetValueOrDefault(report.Tune)?.Meter ?? new RateMeter();
            meter.Note(report.Pairs);
            _parts[report.Tune] = new Part(report, meter);
        }

        foreach (var over in before.Values.Where(part => !_parts.ContainsKey(part.Report.Tune)))
        {
            _earlierPairs += over.Report.Pairs;
            _earlierFaults = _earlierFaults.Plus(over.Report.Faults);
        }
    }

    /// <summary>Tells it of every tune. A job is large, so it is sent only once.</summary>
    public void Assign(IReadOnlyCollection<Offer> offers, bool isAnswer)
    {
        var tunes = offers.Select(offer => new Assignment
        {
            Tune = offer.Tune,
            Generation = offer.Generation,
            Priority = offer.Priority,
            Job = HasJobOf(offer) ? null : offer.Job,
        });
        Link.Tell(new Assignments { Tunes = { tunes }, IsAnswer = isAnswer }, ActorRefs.NoSender);
        _jobsSent = [.. offers.Select(offer => offer.Generation)];
    }

    public MachineView Describe(IReadOnlyDictionary<string, Offer> offers)
    {
        var reports = _parts.Values.Select(part => part.Report).ToList();
        var tunes = _parts.Values
            .Where(part => offers.ContainsKey(part.Report.Tune))
            .Select(part => new WorkerView(
                name, invite, offers[part.Report.Tune].Name, part.Report, part.Meter.PerSecond));
        return new MachineView(
            name,
            invite,
            IsGone: false,
            _lastSeen,
            reports.Aggregate(_earlierPairs, (sum, report) => sum + report.Pairs),
            reports.Aggregate(_earlierFaults, (sum, report) => sum.Plus(report.Faults)),
            [.. tunes]);
    }

    private bool HasJobOf(Offer offer) =>
        _jobsSent.Contains(offer.Generation) || ReportOn(offer.Tune)?.Generation == offer.Generation;

    private sealed record Part(TuneReport Report, RateMeter Meter);
}
