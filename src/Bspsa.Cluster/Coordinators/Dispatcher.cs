using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Actors.Tuning;
using Bspsa.Protocol;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Coordinators;

/// <summary>A tune as workers are told of it. It has no job or actor until it is open.</summary>
internal sealed record Offer(
    string Tune, string Name, long Generation = 0, int Priority = 0, Job? Job = null, IActorRef? Actor = null);

/// <summary>
/// Tells workers which tunes there are, and passes the messages of those that fit a tune to its posterior.
/// </summary>
internal sealed class Dispatcher : ReceiveActor, IWithTimers
{
    private readonly Dictionary<string, Offer> _offers;
    private readonly Dictionary<string, KnownWorker> _workers = [];
    private readonly ILogger _log;

    /// <param name="unfinished">Every tune that is not over, since a worker drops its results for any other.</param>
    /// <param name="log">For workers' coming and going.</param>
    public Dispatcher(IEnumerable<Offer> unfinished, ILogger log)
    {
        (_offers, _log) = (unfinished.ToDictionary(offer => offer.Tune), log);
        Receive<Offer>(offer => _offers[offer.Tune] = offer);
        Receive<Withdraw>(withdraw => _offers.Remove(withdraw.Tune));
        Receive<WorkerReport>(report => IsPlainId(report.Worker), Answer);
        Receive<RequestTickets>(request =>
        {
            request.Slots = ReadinessOf(request.Worker, request.Tune) == Readiness.Ready ? request.Slots : 0;
            Pass(request.Tune, request);
        });
        Receive<RecordPair>(
            result => ReadinessOf(result.Worker, result.Tune) is Readiness.Ready or Readiness.Failed,
            result => Pass(result.Tune, result));
        Receive<RecordFaults>(faults => Pass(faults.Tune, faults));
        Receive<GetWorkers>(_ => Sender.Tell(new Workers([.. _workers.Values.Select(worker => worker.Name)], Views())));
        Receive<Tick>(_ => ForgetSilentWorkers());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromSeconds(1));

    private static bool IsPlainId(string id) => id.Length is > 0 and <= 64 && id.All(char.IsAsciiLetterOrDigit);

    /// <summary>A worker's words, fit for a log line or a terminal.</summary>
    private static string Tame(string text, int longest) =>
        string.Concat(text.Take(longest).Where(character => !char.IsControl(character) || character == '\n'));

    private void Answer(WorkerReport report)
    {
        if (!_workers.TryGetValue(report.Worker, out var worker))
        {
            var isOwn = Sender.Path.Address == Self.Path.Address;
            _workers[report.Worker] = worker = new KnownWorker(Tame(report.Name, 100).ReplaceLineEndings(" "), isOwn);
            _log.WorkerJoined(worker.Name);
        }

        var before = worker.Tunes;
        (worker.SilentTicks, worker.Tunes) = (0, []);
        foreach (var tune in report.Tunes.Where(tune => _offers.ContainsKey(tune.Tune)))
        {
            var (earlier, meter) = before.GetValueOrDefault(tune.Tune, (new TuneReport(), new RateMeter()));
            (tune.Reason, tune.Slowness) =
                (Tame(tune.Reason, 20_000), double.IsFinite(tune.Slowness) ? tune.Slowness : 1);
            worker.Tunes[tune.Tune] = (tune, meter);
            meter.Read(tune.Pairs);
            if (!worker.IsOwn && tune.Reason.Length > 0 && tune.Reason != earlier.Reason)
            {
                _log.NotPlaying(_offers[tune.Tune].Name, worker.Name, tune.Reason);
            }
        }

        var assignments = _offers.Values.Select(offer => new Assignment
        {
            Tune = offer.Tune,
            Generation = offer.Generation,
            Priority = offer.Priority,
            Job = worker.Tunes.GetValueOrDefault(offer.Tune).Report?.Generation == offer.Generation ? null : offer.Job,
        });
        Sender.Tell(new Assignments { Tunes = { assignments } }, ActorRefs.NoSender);
    }

    private Readiness? ReadinessOf(string worker, string tune) =>
        _workers.GetValueOrDefault(worker)?.Tunes.GetValueOrDefault(tune).Report?.Readiness;

    private void Pass(string tune, object message) => _offers.GetValueOrDefault(tune)?.Actor?.Forward(message);

    private WorkerView[] Views() =>
    [
        .. from worker in _workers.Values
           from tune in worker.Tunes.Values
           where _offers.ContainsKey(tune.Report.Tune)
           select new WorkerView(
               worker.Name,
               worker.IsOwn,
               _offers[tune.Report.Tune].Name,
               tune.Report,
               tune.Meter.Read(tune.Report.Pairs)),
    ];

    private void ForgetSilentWorkers()
    {
        var silent = _workers.Where(entry => ++entry.Value.SilentTicks > Leases.SilentTicksAllowed).ToList();
        foreach (var (id, worker) in silent)
        {
            _workers.Remove(id);
            _log.WorkerGone(worker.Name);
        }
    }

    internal sealed record Withdraw(string Tune);

    internal sealed record GetWorkers;

    internal sealed record Workers(IReadOnlyList<string> Names, IReadOnlyList<WorkerView> Views)
    {
        public static readonly Workers None = new([], []);
    }

    private sealed record Tick;

    private sealed record KnownWorker(string Name, bool IsOwn)
    {
        public Dictionary<string, (TuneReport Report, RateMeter Meter)> Tunes { get; set; } = [];

        public int SilentTicks { get; set; }
    }
}
