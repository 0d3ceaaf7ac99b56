using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Building;
using Bspsa.Actors.Hosting;
using Bspsa.Actors.Workers;
using Bspsa.Cli.Display;
using Bspsa.Matches;
using Bspsa.Planning;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bspsa.Cli.Running;

/// <summary>
/// The queue of a coordinator, for one command: it takes one request at a time, has this machine as its only worker,
/// and opens no port.
/// </summary>
internal sealed class LocalRun : IAsyncDisposable
{
    /// <summary>For the very last status, which a journal that is away would hold up.</summary>
    private static readonly TimeSpan PatienceForClosing = TimeSpan.FromSeconds(4);

    private readonly NodeLogs _logs = new(Terminal.Log, NullLogger.Instance, Terminal.Logs);
    private readonly ActorHost _host;
    private readonly IActorRef _builds;
    private readonly IActorRef _queue;
    private readonly TuneWatcher _watcher;
    private readonly bool _isKept;

    /// <summary>From the first game on. Before it there is nothing to finish, so a signal just ends us.</summary>
    private StopSignals? _signals;

    private LocalRun(ActorHost host, Database? database)
    {
        _host = host;
        _isKept = database is not null;
        _watcher = new TuneWatcher(Board);
        _builds = host.System.ActorOf<BuildQueue>();
        var setup = new QueueSetup(database, new Planner(isForWorkers: false), new QueuedTurns(_builds), Board, _logs)
        {
            Say = Terminal.Say,
        };
        _queue = host.System.ActorOf(Props.Create(() => new TuneQueue(setup, null)));
        Board.Open(_queue);
    }

    public QueueBoard Board { get; } = new();

    public ExitCode ExitCode => _signals?.ExitCode ?? ExitCode.Done;

    /// <summary>With no database, nothing is kept.</summary>
    public static async Task<LocalRun> StartAsync(Database? database) =>
        new(await ActorHost.StartLocalAsync(database, Terminal.Logs), database);

    /// <summary>Plans the request and opens its tune, which then waits for <see cref="PlayAsync"/>.</summary>
    public async Task<OpenedTune> OpenAsync(Request request)
    {
        _watcher.ForgetEarlierNews();
        try
        {
            // After the first game a signal no longer ends us, so it must end a build.
            using var stop = _signals?.Drain.Register(() => _queue.Tell(new Close(request.Name)));
            var done = await Board.ApplyAsync(new Start(request));
            return new OpenedTune(request, done.Plan!, done.Before, done.WasFinished);
        }
        catch (StoreException failure) when (Board.Problems.Contains(failure))
        {
            // The request was sound, and its journal has failed.
            throw new RunFailedException(failure.Message, failure);
        }
    }

    /// <summary>Plays until the tune has ended, or a signal has come. Each player is given to the wrapper.</summary>
    /// <exception cref="RunFailedException">The players kept failing, or the journal cannot be written.</exception>
    public async Task<TuneStatus> PlayAsync(OpenedTune tune, Func<IPairPlayer, IPairPlayer>? wrapper = null)
    {
        tune.Announce();
        var status = tune.WasFinished
            ? await _watcher.FollowAsync(tune.Name, givingUp: Task.CompletedTask)
            : await PlayPairsAsync(tune, wrapper);
        const string HowToResume = "Run the same command again to resume.";
        if (status.HasFailed)
        {
            throw new RunFailedException(
                _isKept ? $"{status.Reason}\nEvery finished pair is kept. {HowToResume}" : status.Reason);
        }

        if (_isKept && !status.IsOver)
        {
            Terminal.Say($"Stopped, with every finished pair kept. {HowToResume}");
        }

        return status with { HasWriter = false, PairsPerSecond = null };
    }

    public async Task<TuneStatus> RunAsync(Request request) => await PlayAsync(await OpenAsync(request));

    public async ValueTask DisposeAsync()
    {
        await _host.DisposeAsync();
        _signals?.Dispose();
    }

    private static RunnerSetup SetUpRunners(OpenedTune tune, Func<IPairPlayer, IPairPlayer>? wrapper)
    {
        var spec = tune.Plan.Spec;
        var setup = RunnerSetup.Of(Job.Of(spec), spec.Program, spec.BaseProgram, spec.Concurrency, tune.Plan.Slowness);
        return setup with
        {
            Players = wrapper is null ? setup.Players : setup.Players.Wrapped(wrapper),
            Capacity = (int)Math.Clamp(spec.Pairs - tune.PairsDone, 1, spec.Concurrency),
            IsRepeatable = spec.Concurrency == 1,
        };
    }

    private async Task<TuneStatus> PlayPairsAsync(OpenedTune tune, Func<IPairPlayer, IPairPlayer>? wrapper)
    {
        _signals ??= new StopSignals();

        // The plan has tried these very programs, so there is nothing to choose.
        var setup = SetUpRunners(tune, wrapper);
        RunnerSetup WithDuels(Job job, PlanningContext context) => setup with { Duels = DuelBuilder.For(job, context) };
        var worker = _host.System.ActorOf(Worker.Named(Environment.MachineName, WithDuels, _builds, _logs));
        try
        {
            worker.Tell(new Worker.Connect(await _queue.Ask<IActorRef>(new TuneQueue.GetDispatcher())));
            return await _watcher.FollowAsync(tune.Name, CloseOnSignalAsync(tune.Name, worker, _signals));
        }
        finally
        {
            await worker.GracefulStop(Waits.Endless);
            await setup.Players.WhenAllEnded();
        }
    }

    private async Task CloseOnSignalAsync(string name, IActorRef worker, StopSignals signals)
    {
        await NodeRun.DrainedAsync(worker, signals);
        await Task.WhenAny(Board.ApplyAsync(new Close(name)), Task.Delay(PatienceForClosing));
    }
}
