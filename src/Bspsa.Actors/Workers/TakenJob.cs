using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Actors.Workers;

/// <summary>A worker's part in one tune: first the search for its programs, and then a pool or a refusal.</summary>
internal sealed class TakenJob(string tune, long generation, Job job) : IDisposable
{
    private readonly CancellationTokenSource _ending = new();
    private RunnerSetup? _setup;
    private string? _refusal;
    private RunnerPool.State _poolState = RunnerPool.State.Fresh;
    private RunnerPool.SetSlots _lastTold = new(Slots: 0);

    /// <summary>The most slots that the pool may have, until it says that it has heard of the last change.</summary>
    private int _mostSlots;

    public string Tune => tune;

    public Job Job => job;

    public long Generation { get; set; } = generation;

    /// <summary>0 while it is to play nothing.</summary>
    public int Priority { get; set; }

    /// <summary>A later generation's job, until what this one holds has been handed in.</summary>
    public Assignment? Next { get; set; }

    /// <summary>The latest step in getting its programs.</summary>
    public BuildStep? Build { get; set; }

    public IActorRef? Pool { get; private set; }

    public CancellationToken Ending => _ending.Token;

    public Readiness Readiness => this switch
    {
        { _refusal: not null } => Readiness.Refused,
        { _poolState.Failure: not null } => Readiness.Failed,
        { Pool: null } => Readiness.Checking,
        _ => Readiness.Ready,
    };

    public bool IsTimed => job.Games?.Limit.IsTimed == true;

    public bool WantsGames => Readiness == Readiness.Ready && Priority > 0;

    public bool IsIdle => _poolState.Held == 0 && _mostSlots == 0 && !_lastTold.KeepsTickets;

    /// <summary>A result that waits to be acknowledged takes no core.</summary>
    public int SlotsInUse => Math.Max(_mostSlots, _poolState.Playing);

    public SlotDemand Demand(bool mayPlay) =>
        new(tune, mayPlay && WantsGames ? Priority : 0, _setup?.Capacity ?? 1, SlotsInUse);

    public TuneReport ToReport() => new()
    {
        Tune = tune,
        Generation = Generation,
        Readiness = Readiness,
        Reason = _refusal ?? _poolState.Failure ?? "",
        Playing = _poolState.Playing,
        Held = _poolState.Held,
        Pairs = _poolState.PairsPlayed,
        Faults = _poolState.Faults,
        Slowness = _setup?.Slowness ?? 1,
        Build = Readiness == Readiness.Checking && Build?.Stage != BuildStage.Checking ? Build : null,
    };

    /// <summary>Finds or builds its programs on a thread of its own, and keeps its builds until it ends.</summary>
    public Task<RunnerSetup> SetUpAsync(SetUpRunners setUp, PlanningContext context) => Task.Factory.StartNew(
        () =>
        {
            var held = job.HoldBuilds();
            try
            {
                return setUp(job, context);
            }
            finally
            {
                context.Cancellation.Register(() => held?.Dispose());
            }
        },
        context.Cancellation,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    public void Play(RunnerSetup setup, IActorRef pool)
    {
        _setup = setup;
        Pool = pool;
    }

    public void Refuse(string reason) => _refusal = reason;

    public void SetSlots(int slots, bool isDraining)
    {
        // Its own builds may take its only slot, and are made for the tickets that it holds.
        var keepsTickets = _setup?.Duels is not null && WantsGames && !isDraining;
        if (slots != _lastTold.Slots || keepsTickets != _lastTold.KeepsTickets)
        {
            _lastTold = new RunnerPool.SetSlots(slots, _setup?.IsRepeatable == true, _lastTold.Serial + 1)
            {
                KeepsTickets = keepsTickets,
            };
            _mostSlots = Math.Max(_mostSlots, slots);
            Pool?.Tell(_lastTold);
        }
    }

    public void Follow(RunnerPool.State state)
    {
        _poolState = state;
        if (state.Serial == _lastTold.Serial)
        {
            _mostSlots = _lastTold.Slots;
        }
    }

    // The token source is left to the collector, since a build may still be watching it.
    public void Dispose() => _ending.Cancel();
}
