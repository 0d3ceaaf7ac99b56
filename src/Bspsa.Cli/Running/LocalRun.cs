using System.Threading.Channels;
using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Hosting;
using Bspsa.Actors.Workers;
using Bspsa.Cli.Display;
using Bspsa.Matches;
using Bspsa.Planning;
using Bspsa.Protocol;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Bspsa.Tunes;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bspsa.Cli.Running;

/// <summary>A queue of one tune, with this machine as its only worker and no port, watched from the terminal.</summary>
internal sealed class LocalRun(TunePlan plan, int concurrency, QueueBoard board)
{
    private static readonly TimeSpan PatienceForStatus = TimeSpan.FromSeconds(2);

    public Func<IPairPlayer, IPairPlayer> Wrap { get; init; } = player => player;

    /// <summary>The actor system, if it has been started ahead.</summary>
    public Task<ActorHost>? Host { get; init; }

    /// <summary>With no database, nothing is kept.</summary>
    /// <exception cref="RunFailedException">The players kept failing, or the journal cannot be written.</exception>
    public async Task<TuneStatus> RunAsync(Database? database, long pairsDone, StopSignals signals)
    {
        var (spec, logs) = (plan.Spec, new NodeLogs(Terminal.Log, NullLogger.Instance, Terminal.Logs));
        var equipment = Equipment.Of(Job.Of(spec), spec.Program, spec.BaseProgram, concurrency, 1, default);
        var (players, slots) = (equipment.Players.Wrapped(Wrap), Math.Clamp(spec.Pairs - pairsDone, 1, concurrency));
        equipment = equipment with { Players = players, Capacity = (int)slots, IsRepeatable = concurrency == 1 };
        Func<Job, CancellationToken, Equipment> equip = (_, _) => equipment;
        Announce(pairsDone, equipment.Slowness);
        var news = Channel.CreateUnbounded<TuneNews>();
        board.Published += one => news.Writer.TryWrite(one);
        try
        {
            await using var host = await (Host ?? ActorHost.StartLocalAsync(database, Terminal.Logs));
            var queue = host.System.ActorOf(Props.Create(() => new TuneQueue(database, board, logs, null)));
            var worker = host.System.ActorOf(Props.Create(() => new Worker(Environment.MachineName, equip, logs)));
            worker.Tell(new Worker.Connect(await queue.Ask<IActorRef>(new TuneQueue.GetDispatcher())));
            board.Open(queue);
            await board.ApplyAsync(new Order(spec.Name, Phase.Active, (_, _, _) => plan));
            _ = EndOnSignalAsync(worker, signals, news.Writer);
            var status = await ProgressView.WhileAsync(show => WatchAsync(news.Reader, show));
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
            news.Writer.TryComplete();
            await players.WhenAllEnded();
        }
    }

    private static async Task<TuneStatus> WatchAsync(
        ChannelReader<TuneNews> published, Action<PairCount, Func<StatusDocument>> show)
    {
        var latest = default(TuneStatus);
        await foreach (var news in published.ReadAllAsync())
        {
            var status = latest = news is { IsClosed: true, Failure: { } end } ? throw end : news.Status ?? latest;
            if (news.IsClosed || status is { Phase: Phase.Failed, IsFinished: false })
            {
                break;
            }

            if (status is not null)
            {
                show(new PairCount(status.PairsDone, status.Spec.Pairs), () => StatusDocument.Of(status));
            }
        }

        return latest!;
    }

    /// <summary>An order that changes nothing has the last pairs published.</summary>
    private async Task EndOnSignalAsync(IActorRef worker, StopSignals signals, ChannelWriter<TuneNews> news)
    {
        await NodeRun.DrainedAsync(worker, signals);
        await Task.WhenAny(board.ApplyAsync(new Order(plan.Spec.Name)), Task.Delay(PatienceForStatus));
        news.TryComplete();
    }

    private void Announce(long pairsDone, double slowness)
    {
        var spec = plan.Spec;
        Terminal.Remark(plan.Notes(), spec.Check?.Warnings ?? []);
        var parameters = spec.Parameters.Count == 1 ? "1 parameter" : $"{spec.Parameters.Count} parameters";
        var what = spec.Comparison is null ? $"{spec.MethodName}, {parameters}, " : "";
        var resuming = pairsDone > 0 ? $", resuming after {pairsDone} pairs" : "";
        var clocks = slowness == 1 ? "" : $"clocks times {slowness:0.00}, ";
        var commits =
            StatusText.Commits(SourceDocument.Of(spec.Program?.Source), SourceDocument.Of(spec.BaseProgram?.Source));
        Terminal.Say(
            $"{StatusText.Called(spec.Name)}: {plan.Engine?.Name ?? "a judge"}{commits}, {what}{clocks}"
            + $"concurrency {concurrency}, seed {spec.Seed}{resuming}");
    }
}
