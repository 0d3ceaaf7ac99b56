using Bspsa.Actors;
using Bspsa.Actors.Hosting;
using Bspsa.Cli.Display;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;

namespace Bspsa.Cli.Running;

/// <summary>A local run that is kept in a store: planned against what is there, and claimed before any game.</summary>
internal sealed class StoredRun : IDisposable
{
    private readonly TuneStatus? _stored;
    private readonly TunePlan _plan;
    private readonly Task<ActorHost>? _host;
    private readonly int _concurrency;
    private readonly bool _isConcurrencyGiven;

    /// <summary><paramref name="makePlan"/> is given the stored spec, if any.</summary>
    public StoredRun(GivenSettings settings, string name, Func<TuneSpec?, TunePlan> makePlan)
    {
        // A mistake in the settings should leave no data folder behind, so a new store is made only after planning.
        using (var existing = Stores.Find(settings))
        {
            _stored = existing is null ? null : new StoredTune(existing, name).ReadOutline();
        }

        var concurrency = PlayPlan.ReadConcurrency(settings);
        var plan = makePlan(_stored?.Spec);
        (_concurrency, _isConcurrencyGiven) = (concurrency ?? plan.DefaultConcurrency, concurrency is not null);
        Database = Stores.FindOrCreate(settings);
        new StoredTune(Database, name).Claim(expectsNone: _stored is null);
        if (_stored?.Phase == Phase.Cancelled)
        {
            throw TuneName.Cancelled(name);
        }

        if (CheckPlanner.IsDue(plan.Spec))
        {
            Terminal.Say($"{name}: checking the engine first; --no-check skips this");
            _host = Task.Run(() => ActorHost.StartWarmAsync(Database, Terminal.Logs));
            CheckPlanner.RunShort(plan, CancellationToken.None);
        }

        _plan = plan;
    }

    public Database Database { get; }

    public TuneSpec Spec => _plan.Spec;

    public async Task<TuneStatus> RunAsync(StopSignals signals, QueueBoard? board = null)
    {
        if (_stored is { IsFinished: true } && _stored.Spec.Equals(Spec))
        {
            return AlreadyFinished();
        }

        if (_stored?.Spec.Concurrency is > 0 and var last && last != _concurrency && !_isConcurrencyGiven)
        {
            Terminal.Say($"note: the concurrency was {last}, and is now {_concurrency}; --concurrency {last} keeps it");
        }

        Spec.Concurrency = _concurrency;
        try
        {
            var status = await new LocalRun(_plan, _concurrency, board ?? new()) { Host = _host }
                .RunAsync(Database, _stored?.PairsDone ?? 0, signals);
            if (!status.IsOver)
            {
                Terminal.Say("Stopped, with every finished pair kept. Run the same command again to resume.");
            }

            return status;
        }
        catch (RunFailedException failure) when (failure.InnerException is null)
        {
            throw new RunFailedException(
                $"{failure.Message}\nEvery finished pair is kept. Run the same command again to resume.");
        }
    }

    public void Dispose() => Database.Dispose();

    private TuneStatus AlreadyFinished()
    {
        var tune = new StoredTune(Database, Spec.Name);
        tune.StoreOldResult();
        using var pgn = Spec.PgnPath.Length > 0 ? new PgnFile(tune, Spec.PgnPath) : null;
        pgn?.CatchUp();
        var budget = Spec.Hours > 0 ? Keys.Hours : Keys.Pairs;
        var advice = Spec.Comparison?.Sprt is null ? $"; a larger {budget.Flag} extends it" : "";
        Terminal.Say($"{StatusText.Called(Spec.Name)}: already finished{advice}");
        return tune.ReadStatus()!;
    }
}
