using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Actors.Workers;

/// <summary>A worker's part in one tune.</summary>
internal sealed class TakenJob(string tune, long generation, Job job) : IDisposable
{
    private readonly CancellationTokenSource _ending = new();

    public string Tune => tune;

    public Job Job => job;

    public long Generation { get; set; } = generation;

    /// <summary>0 while it is to play nothing.</summary>
    public int Priority { get; set; }

    /// <summary>A later generation's job, until what this one holds has been handed in.</summary>
    public Assignment? Next { get; set; }

    public Equipment? Equipment { get; set; }

    public string? Refusal { get; set; }

    public IActorRef? Pool { get; set; }

    public RunnerPool.State PoolState { get; set; } = new(0, 0, 0, new FaultCounts(), null);

    /// <summary>As the pool was last told.</summary>
    public int Slots { get; set; }

    /// <summary>The most slots that the pool may have had since its last state.</summary>
    public int RecentSlots { get; set; }

    public Readiness Readiness =>
        Refusal is not null ? Readiness.Refused
        : PoolState.Failure is not null ? Readiness.Failed
        : Pool is null ? Readiness.Checking
        : Readiness.Ready;

    public bool IsIdle => PoolState.Held == 0 && RecentSlots == 0;

    /// <summary>A result that waits to be acknowledged takes no core.</summary>
    public Claim ToClaim(bool isDraining) => new(
        tune,
        Readiness == Readiness.Ready && !isDraining ? Priority : 0,
        Equipment?.Capacity ?? 1,
        Math.Max(RecentSlots, PoolState.Playing));

    public TuneReport ToReport() => new()
    {
        Tune = tune,
        Generation = Generation,
        Readiness = Readiness,
        Reason = Refusal ?? PoolState.Failure ?? "",
        Playing = PoolState.Playing,
        Held = PoolState.Held,
        Pairs = PoolState.PairsPlayed,
        Faults = PoolState.Faults,
        Slowness = Equipment?.Slowness ?? 1,
    };

    /// <summary>Finds or builds its programs on a thread of its own, and keeps its builds until it ends.</summary>
    public Task<Equipment> EquipAsync(Func<Job, CancellationToken, Equipment> equip)
    {
        var ending = _ending.Token;
        return Task.Factory.StartNew(
            () =>
            {
                var held = job.HoldBuilds();
                try
                {
                    return equip(job, ending);
                }
                finally
                {
                    ending.Register(() => held?.Dispose());
                }
            },
            ending,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    // The token source is left to the collector, since a build may still be watching it.
    public void Dispose() => _ending.Cancel();
}
