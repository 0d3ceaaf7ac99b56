using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Actors.Tuning;
using Bspsa.Protocol;
using Bspsa.Tunes;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Hosting;

/// <summary>A tune as workers are told of it. It has no job or actor until it is open.</summary>
internal sealed record Offer(
    string Tune,
    string Name,
    long Generation = 0,
    int Priority = 0,
    Job? Job = null,
    IActorRef? Actor = null,
    IActorRef? Owner = null);

/// <summary>
/// Tells workers which tunes there are, and passes the messages of those that fit a tune to its posterior.
/// </summary>
internal sealed class Dispatcher : ReceiveActor
{
    /// <summary>How the name of a link's actor begins. Any other sender is this process's own worker.</summary>
    public const string LinkPrefix = "link-";

    private const int MostGone = 200;

    private readonly Dictionary<string, Offer> _offers = [];
    private readonly Dictionary<string, KnownWorker> _workers = [];
    private readonly List<MachineView> _gone = [];
    private readonly ILogger _log;

    public Dispatcher(ILogger log)
    {
        _log = log;
        Receive<Offer>(offer =>
        {
            _offers[offer.Tune] = offer;
            AssignAll();
        });
        Receive<Withdraw>(withdraw =>
        {
            _offers.Remove(withdraw.Tune);
            AssignAll();
        });
        Receive<WorkerReport>(report => IsPlainId(report.Worker), Answer);
        Receive<RequestTickets>(request => ReadinessOf(request.Worker, request.Tune) is not null, request =>
        {
            request.Slots = ReadinessOf(request.Worker, request.Tune) == Readiness.Ready ? request.Slots : 0;
            Pass(request.Tune, request);
        });
        Receive<RecordPair>(
            result => ReadinessOf(result.Worker, result.Tune) is Readiness.Ready or Readiness.Failed,
            result =>
            {
                result.Pair?.Worker = _workers[result.Worker].Name;
                Pass(result.Tune, result);
            });
        Receive<RecordFaults>(faults => Pass(faults.Tune, faults));
        Receive<GetWorkers>(_ => Sender.Tell(new Workers([.. _workers.Values.Select(Describe), .. _gone])));
        Receive<Left>(left => Forget(left.Link));
    }

    private static bool IsPlainId(string id) => id.Length is > 0 and <= 64 && id.All(char.IsAsciiLetterOrDigit);

    /// <summary>A worker's words, fit for a log line or a terminal.</summary>
    private static string Tame(string text, int longest) =>
        string.Concat(text.Take(longest).Where(character => !char.IsControl(character) || character == '\n'));

    private void Answer(WorkerReport report)
    {
        if (!_workers.TryGetValue(report.Worker, out var worker))
        {
            var name = Tame(report.Name, 100).ReplaceLineEndings(" ");
            var isOwn = !Sender.Path.Name.StartsWith(LinkPrefix, StringComparison.Ordinal);
            _workers[report.Worker] = worker = new KnownWorker(name, report.Invite, isOwn);
            _gone.RemoveAll(machine => machine.Name == name);
            _log.WorkerJoined(worker.Name);
        }

        if (!Sender.Equals(worker.Link))
        {
            worker.Link = Sender;
            worker.JobsSent.Clear();
        }

        var before = worker.Tunes;
        (worker.Tunes, worker.LastSeen) = ([], DateTime.UtcNow);
        foreach (var tune in report.Tunes.Where(tune => _offers.ContainsKey(tune.Tune)))
        {
            var (earlier, meter) = before.TryGetValue(tune.Tune, out var known) ? known : (new(), new());
            (tune.Reason, tune.Slowness) =
                (Tame(tune.Reason, 20_000), double.IsFinite(tune.Slowness) ? tune.Slowness : 1);
            worker.Tunes[tune.Tune] = (tune, meter);
            meter.Read(tune.Pairs);
            if (!worker.IsOwn && tune.Reason.Length > 0 && tune.Reason != earlier.Reason)
            {
                _log.NotPlaying(_offers[tune.Tune].Name, worker.Name, tune.Reason);
            }

            // A worker's failure is its own affair. Ours fails the tune, unless some worker is still playing it.
            if (worker.IsOwn && _workers.Values.All(other =>
                other.Tunes.GetValueOrDefault(tune.Tune).Report is not { } its || (its.Generation == tune.Generation
                    && its is { Readiness: Readiness.Refused or Readiness.Failed, Held: 0 })))
            {
                _offers[tune.Tune].Owner?.Tell(new Unplayable(tune.Generation, tune.Reason));
            }

            // With no pool, it will not say that it holds nothing.
            if (tune.Readiness is Readiness.Checking or Readiness.Refused && earlier.Readiness != tune.Readiness)
            {
                Pass(tune.Tune, new ForgetWorker(report.Worker));
            }
        }

        foreach (var (_, (over, _)) in before.Where(entry => !worker.Tunes.ContainsKey(entry.Key)))
        {
            worker.Earlier = (worker.Earlier.Pairs + over.Pairs, worker.Earlier.Faults.Plus(over.Faults));
        }

        Assign(worker, isAnswer: true);
    }

    private void AssignAll()
    {
        foreach (var worker in _workers.Values)
        {
            Assign(worker, isAnswer: false);
        }
    }

    private void Assign(KnownWorker worker, bool isAnswer)
    {
        bool Has(Offer offer) => worker.JobsSent.Contains(offer.Generation)
            || worker.Tunes.GetValueOrDefault(offer.Tune).Report?.Generation == offer.Generation;
        var tunes = _offers.Values.Select(offer => new Assignment
        {
            Tune = offer.Tune,
            Generation = offer.Generation,
            Priority = offer.Priority,
            Job = Has(offer) ? null : offer.Job,
        });
        worker.Link.Tell(new Assignments { Tunes = { tunes }, IsAnswer = isAnswer }, ActorRefs.NoSender);
        worker.JobsSent = [.. _offers.Values.Select(offer => offer.Generation)];
    }

    /// <summary>Null unless the message came by that worker's own link.</summary>
    private Readiness? ReadinessOf(string id, string tune) =>
        _workers.GetValueOrDefault(id) is { } worker && Sender.Equals(worker.Link)
            ? worker.Tunes.GetValueOrDefault(tune).Report?.Readiness
            : null;

    private void Pass(string tune, object message) => _offers.GetValueOrDefault(tune)?.Actor?.Forward(message);

    private MachineView Describe(KnownWorker worker) => new(
        worker.Name,
        worker.Invite,
        IsGone: false,
        worker.LastSeen,
        worker.Tunes.Values.Aggregate(worker.Earlier.Pairs, (sum, tune) => sum + tune.Report.Pairs),
        worker.Tunes.Values.Aggregate(worker.Earlier.Faults, (sum, tune) => sum.Plus(tune.Report.Faults)),
        [
            .. from tune in worker.Tunes.Values
               let offer = _offers.GetValueOrDefault(tune.Report.Tune)
               where offer is not null
               select new WorkerView(
                   worker.Name, worker.Invite, offer.Name, tune.Report, tune.Meter.Read(tune.Report.Pairs)),
        ]);

    private void Forget(IActorRef link)
    {
        foreach (var (id, worker) in _workers.Where(entry => entry.Value.Link.Equals(link)).ToList())
        {
            _workers.Remove(id);
            _log.WorkerGone(worker.Name);
            if (!_workers.Values.Any(other => other.Name == worker.Name))
            {
                _gone.Insert(0, Describe(worker) with { IsGone = true, Tunes = [] });
                _gone.RemoveRange(Math.Min(_gone.Count, MostGone), Math.Max(0, _gone.Count - MostGone));
            }

            foreach (var tune in _offers.Keys)
            {
                Pass(tune, new ForgetWorker(id));
            }
        }
    }

    internal sealed record Withdraw(string Tune);

    /// <summary>That link has been silent too long. A worker that has come back by another is not concerned.</summary>
    internal sealed record Left(IActorRef Link);

    /// <summary>To an offer's owner: this process cannot play it, and no worker still does.</summary>
    internal sealed record Unplayable(long Generation, string Reason);

    internal sealed record GetWorkers;

    internal sealed record Workers(IReadOnlyList<MachineView> Machines)
    {
        public static readonly Workers None = new([]);

        public IReadOnlyList<string> Names => [.. Machines.Where(one => !one.IsGone).Select(one => one.Name)];

        public IEnumerable<WorkerView> Views => Machines.SelectMany(machine => machine.Tunes);
    }

    private sealed record KnownWorker(string Name, string Invite, bool IsOwn)
    {
        public IActorRef Link { get; set; } = ActorRefs.Nobody;

        public DateTime LastSeen { get; set; }

        /// <summary>In the tunes that it no longer reports.</summary>
        public (long Pairs, FaultCounts Faults) Earlier { get; set; } = (0, new());

        public Dictionary<string, (TuneReport Report, RateMeter Meter)> Tunes { get; set; } = [];

        /// <summary>By their generations, which are random.</summary>
        public HashSet<long> JobsSent { get; set; } = [];
    }
}
