using Akka.Actor;
using Bspsa.Actors.Tuning;
using Bspsa.Protocol;
using Bspsa.Tunes;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Dispatching;

/// <summary>
/// Tells workers which tunes there are, and passes the messages of those that fit a tune to its posterior. The
/// posterior answers them itself.
/// </summary>
internal sealed class Dispatcher : ReceiveActor
{
    /// <summary>How the name of a link's actor begins. Any other sender is this process's own worker.</summary>
    public const string LinkPrefix = "link-";

    private const int LongestId = 64;
    private const int LongestName = 100;
    private const int LongestReason = 20_000;

    private readonly Roster _roster;
    private readonly ILogger _log;

    public Dispatcher(Roster roster, ILogger log)
    {
        _roster = roster;
        _log = log;
        Receive<Offer>(offer =>
        {
            roster.Offers[offer.Tune] = offer;
            AssignAll();
        });
        Receive<Withdraw>(withdraw =>
        {
            roster.Offers.Remove(withdraw.Tune);
            AssignAll();
        });
        Receive<WorkerReport>(report => IsPlainId(report.Worker), Answer);
        Receive<RequestTickets>(PassRequest);
        Receive<RecordPair>(PassResult);
        Receive<RecordFaults>(faults => Pass(faults.Tune, faults));
        Receive<GetWorkers>(_ => Sender.Tell(new Workers(roster.Machines)));
        Receive<Left>(left => Forget(left.Link));
    }

    public static Props Keeping(Roster roster, ILogger log) => Props.Create(() => new Dispatcher(roster, log));

    /// <summary>A worker reports no more until it has been answered.</summary>
    protected override void PreRestart(Exception reason, object message)
    {
        if (message is WorkerReport report)
        {
            _roster.Workers.GetValueOrDefault(report.Worker)?.Assign(_roster.Offers.Values, isAnswer: true);
        }

        base.PreRestart(reason, message);
    }

    private static bool IsPlainId(string id) => id.Length is > 0 and <= LongestId && id.All(char.IsAsciiLetterOrDigit);

    /// <summary>A worker's words, fit for a log line or a terminal.</summary>
    private static string Tame(string text, int longest) =>
        string.Concat(text.Take(longest).Where(character => !char.IsControl(character) || character == '\n'));

    private static string TameName(string text) => Tame(text, LongestName).ReplaceLineEndings(" ");

    private static TuneReport Tame(TuneReport report) => new(report)
    {
        Reason = Tame(report.Reason, LongestReason),
        Slowness = double.IsFinite(report.Slowness) ? report.Slowness : 1,
        Build = report.Build is null ? null : new BuildStep(report.Build) { Label = TameName(report.Build.Label) },
    };

    private static bool HasGivenUp(TuneReport report) =>
        report is { Readiness: Readiness.Refused or Readiness.Failed, Held: 0 };

    private void Answer(WorkerReport report)
    {
        var worker = _roster.Workers.GetValueOrDefault(report.Worker) ?? Welcome(report);
        var tunes = report.Tunes.Where(tune => _roster.Offers.ContainsKey(tune.Tune)).Select(Tame).ToList();
        foreach (var tune in tunes)
        {
            NoteChange(report.Worker, worker, tune);
        }

        worker.Hear(tunes, Sender);

        // Another worker's failure is its own affair.
        if (worker.IsOwn)
        {
            tunes.ForEach(SayIfUnplayable);
        }

        worker.Assign(_roster.Offers.Values, isAnswer: true);
    }

    private KnownWorker Welcome(WorkerReport report)
    {
        var isOwn = !Sender.Path.Name.StartsWith(LinkPrefix, StringComparison.Ordinal);
        var worker = new KnownWorker(TameName(report.Name), report.Invite, isOwn);
        _roster.Add(report.Worker, worker);
        _log.WorkerJoined(worker.Name);
        return worker;
    }

    private void NoteChange(string id, KnownWorker worker, TuneReport tune)
    {
        var earlier = worker.ReportOn(tune.Tune) ?? new TuneReport();
        if (!worker.IsOwn && tune.Reason != "" && tune.Reason != earlier.Reason)
        {
            _log.NotPlaying(_roster.Offers[tune.Tune].Name, worker.Name, tune.Reason);
        }

        // With no pool, it will not say that it holds nothing.
        if (tune.Readiness is Readiness.Checking or Readiness.Refused && earlier.Readiness != tune.Readiness)
        {
            Pass(tune.Tune, new ForgetWorker(id));
        }
    }

    private void SayIfUnplayable(TuneReport own)
    {
        var reports = _roster.Workers.Values.Select(worker => worker.ReportOn(own.Tune)).OfType<TuneReport>();
        if (reports.All(report => report.Generation == own.Generation && HasGivenUp(report)))
        {
            _roster.Offers[own.Tune].Owner?.Tell(new Unplayable(own.Generation, own.Reason));
        }
    }

    private void AssignAll()
    {
        foreach (var worker in _roster.Workers.Values)
        {
            worker.Assign(_roster.Offers.Values, isAnswer: false);
        }
    }

    /// <summary>A worker that is not ready gets no more tickets, but may keep those that it holds.</summary>
    private void PassRequest(RequestTickets request)
    {
        if (ReadinessOf(request.Worker, request.Tune) is { } readiness)
        {
            Pass(request.Tune, readiness == Readiness.Ready ? request : new RequestTickets(request) { Slots = 0 });
        }
    }

    private void PassResult(RecordPair result)
    {
        if (ReadinessOf(result.Worker, result.Tune) is Readiness.Ready or Readiness.Failed)
        {
            // The journal has the name that we know the worker by, and not one that it chose for this pair.
            result.Pair?.Worker = _roster.Workers[result.Worker].Name;
            Pass(result.Tune, result);
        }
    }

    /// <summary>Null unless the message came by that worker's own link.</summary>
    private Readiness? ReadinessOf(string id, string tune) =>
        _roster.Workers.GetValueOrDefault(id) is { } worker && Sender.Equals(worker.Link)
            ? worker.ReportOn(tune)?.Readiness
            : null;

    private void Pass(string tune, object message) =>
        _roster.Offers.GetValueOrDefault(tune)?.Posterior?.Forward(message);

    private void Forget(IActorRef link)
    {
        foreach (var (id, worker) in _roster.Workers.Where(entry => entry.Value.Link.Equals(link)).ToList())
        {
            _roster.Remove(id);
            _log.WorkerGone(worker.Name);
            foreach (var tune in _roster.Offers.Keys)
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
}
