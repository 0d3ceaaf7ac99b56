using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Running;
using Bspsa.Cli.Display;
using Bspsa.Cluster;
using Bspsa.Cluster.Hosting;
using Bspsa.Cluster.Workers;
using Bspsa.Matches;
using Bspsa.Planning;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Bspsa.Storage;
using Bspsa.Web.Api.Documents;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bspsa.Cli.Running;

/// <summary>A queue of one tune, with this machine as its only worker and no port, watched from the terminal.</summary>
internal sealed class LocalRun(TunePlan plan, int concurrency)
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(200);

    public TunePlan Plan => plan;

    public Func<IPairPlayer, IPairPlayer> Wrap { get; init; } = player => player;

    /// <summary>While it runs.</summary>
    public TuneQueue? Queue { get; private set; }

    /// <summary>With no database, nothing is kept.</summary>
    /// <exception cref="RunFailedException">The players kept failing, or the journal cannot be written.</exception>
    public async Task<TuneStatus> RunAsync(Database? database, long pairsDone, StopSignals signals)
    {
        var logs = new NodeLogs(Terminal.Log, NullLogger.Instance, Terminal.Logs);
        var slots = (int)Math.Clamp(plan.Spec.Pairs - pairsDone, 1, concurrency);
        var slowness = plan.Slowness(concurrency, CancellationToken.None);
        var players = Players.For(Job.Of(plan.Spec), plan.Spec.Program, plan.Spec.BaseProgram, concurrency, slowness)
            .Wrapped(Wrap);
        var equipment = new Equipment("", players, slots, slowness) { IsRepeatable = concurrency == 1 };
        Func<Job, CancellationToken, Equipment> equip = (_, _) => equipment;
        Announce(pairsDone, slowness);
        try
        {
            await using var host = await ActorHost.StartLocalAsync(database, Terminal.Logs);
            await using var queue = Queue = new TuneQueue(host.System, database, [], logs);
            var worker = host.System.ActorOf(Props.Create(() => new Worker(Environment.MachineName, equip, logs)));
            worker.Tell(new Worker.Connect(queue.Dispatcher));
            var tune = await queue.HostAsync(plan.Spec.Name, _ => plan, Phase.Active, CancellationToken.None);
            using var drain = signals.Drain.Register(() => worker.Tell(new Worker.Drain(), ActorRefs.NoSender));
            var status = await ProgressView.WhileAsync(show => WatchAsync(tune, worker, signals, show));
            status = queue.StatusOf(plan.Spec.Name) ?? status;
            // Its last pairs can finish it after a failure, and whether that still stands is known only at its end.
            status = status.IsOver ? await tune.Following : status;
            return status is { Phase: Phase.Failed, IsFinished: false }
                ? throw new RunFailedException(status.Reason)
                : status with { HasWriter = false, PairsPerSecond = null };
        }
        catch (StoreException failure)
        {
            throw new RunFailedException(failure.Message, failure);
        }
        finally
        {
            Queue = null;
            await players.WhenAllEnded();
        }
    }

    /// <summary>At an abort, the pairs in progress are given up, and played again on resuming.</summary>
    private static async Task<TuneStatus> WatchAsync(
        HostedTune tune, IActorRef worker, StopSignals signals, Action<PairCount, Func<StatusDocument>> show)
    {
        while (!tune.Following.IsCompleted && tune.Latest is { Phase: not Phase.Failed } status
            && !signals.Abort.IsCancellationRequested
            && !(signals.Drain.IsCancellationRequested && await worker.Ask<bool>(new Worker.Drain())))
        {
            show(new PairCount(status.PairsDone, status.Spec.Pairs), () => StatusDocument.Of(status));
            await Task.WhenAny(tune.Following, Task.Delay(BetweenLooks, signals.Abort));
        }

        return tune.Following.IsCompleted ? await tune.Following : tune.Latest;
    }

    private void Announce(long pairsDone, double slowness)
    {
        var spec = plan.Spec;
        Terminal.Remark(plan.Notes(), spec.Check?.Warnings ?? []);
        var parameters = spec.Parameters.Count == 1 ? "1 parameter" : $"{spec.Parameters.Count} parameters";
        var what = spec.Comparison is null ? $"{spec.MethodName}, {parameters}, " : "";
        var resuming = pairsDone > 0 ? $", resuming after {pairsDone} pairs" : "";
        var clocks = slowness == 1 ? "" : $"clocks times {slowness:0.00}, ";
        var commits = StatusText.Commits(SourceDocument.Of(spec.Program), SourceDocument.Of(spec.BaseProgram));
        Terminal.Say(
            $"{spec.Name}: {plan.Engine?.Name ?? "a judge"}{commits}, {what}{clocks}concurrency {concurrency}, seed "
            + $"{spec.Seed}{resuming}");
    }
}
