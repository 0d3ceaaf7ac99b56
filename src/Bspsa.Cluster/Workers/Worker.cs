using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Protocol;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Workers;

/// <summary>One machine's work for a coordinator: a pool of runners for each tune that it has a program for.</summary>
#pragma warning disable CA1001 // An actor's PostStop is its Dispose.
internal sealed class Worker : ReceiveActor, IWithTimers
#pragma warning restore CA1001
{
    private const int TicksPerReport = 2;

    private static readonly TimeSpan BetweenTicks = TimeSpan.FromMilliseconds(500);

    private readonly string _id = Guid.NewGuid().ToString("N");
    private readonly string _name;
    private readonly Workbench _workbench;
    private readonly ILogger _log;
    private readonly Dictionary<string, Engagement> _engagements = [];
    private readonly FairShare _share = new();
    private readonly CancellationTokenSource _stopping = new();
    private IActorRef _coordinator = ActorRefs.Nobody;
    private long _ticks;
    private bool _isDraining;

    public Worker(string name, Workbench workbench, ILogger log)
    {
        (_name, _workbench, _log) = (name, workbench, log);
        Receive<Connect>(connect => _coordinator = connect.Coordinator);
        Receive<Assignments>(Take);
        Receive<Checked>(Begin);
        Receive<Ticket>(ticket => _engagements.GetValueOrDefault(ticket.Tune)?.Pool?.Tell(ticket));
        Receive<PairRecorded>(recorded => _engagements.GetValueOrDefault(recorded.Tune)?.Pool?.Tell(recorded));
        Receive<object>(
            message => message is RequestTickets or RecordPair or RecordFaults,
            message => _coordinator.Tell(message, Self));
        Receive<RunnerPool.State>(Note);
        Receive<Tick>(_ => OnTick());
        Receive<Drain>(_ =>
        {
            _isDraining = true;
            Divide(TimeSpan.Zero);
            Sender.Tell(_engagements.Values.All(engagement => engagement.IsIdle));
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), BetweenTicks);

    protected override void PostStop() => _stopping.Cancel();

    private void Take(Assignments assignments)
    {
        foreach (var over in _engagements.Values
            .ExceptBy(assignments.Tunes.Select(one => one.Tune), known => known.Tune).ToList())
        {
            End(over);
        }

        foreach (var assignment in assignments.Tunes)
        {
            var known = _engagements.GetValueOrDefault(assignment.Tune);
            if (assignment.Job is { } job && known?.Generation != assignment.Generation)
            {
                known = Renew(known, assignment, job);
            }

            known?.Priority = known.Generation == assignment.Generation ? assignment.Priority : 0;
        }

        Divide(TimeSpan.Zero);
    }

    /// <summary>A pool that still fits is kept. Any other first hands in what it holds.</summary>
    private Engagement Renew(Engagement? known, Assignment assignment, Job job)
    {
        if (known is { Readiness: Readiness.Ready or Readiness.Checking } && known.Job.Equals(job))
        {
            known.Generation = assignment.Generation;
            return known;
        }

        if (known is { IsIdle: false })
        {
            return known;
        }

        End(known);
        var fresh = _engagements[assignment.Tune] = new Engagement(assignment.Tune, assignment.Generation, job);
        var stopping = _stopping.Token;
        var equipping = Task.Factory.StartNew(
            () => _workbench.Equip(job, stopping), stopping, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        equipping.PipeTo(
            Self,
            success: equipment => new Checked(fresh, equipment, null),
            failure: refusal => new Checked(fresh, null, refusal.GetBaseException().Message));
        return fresh;
    }

    private void Begin(Checked result)
    {
        var engagement = result.Engagement;
        if (_engagements.GetValueOrDefault(engagement.Tune) != engagement)
        {
            return;
        }

        (engagement.Equipment, engagement.Refusal) = (result.Equipment, result.Refusal);
        if (result.Equipment is { } equipment)
        {
            var address = new PoolAddress(engagement.Tune, engagement.Job.Name, _id, Self);
            engagement.Pool = Context.ActorOf(Props.Create(() => new RunnerPool(address, equipment.Players, _log)));
            _log.Playing(engagement.Job.Name, equipment.Program, equipment.Capacity, equipment.Slowness);
        }
        else
        {
            _log.NotPlaying(engagement.Job.Name, "this machine", result.Refusal ?? "");
        }

        // Before the pool asks for tickets, which only a worker known to be ready gets.
        Report();
        Divide(TimeSpan.Zero);
    }

    private void End(Engagement? engagement)
    {
        if (engagement is not null && _engagements.Remove(engagement.Tune) && engagement.Pool is { } pool)
        {
            Context.Stop(pool);
        }
    }

    private void Note(RunnerPool.State state)
    {
        if (_engagements.Values.FirstOrDefault(known => Sender.Equals(known.Pool)) is not { } engagement)
        {
            return;
        }

        if (state.Failure is { } failure && engagement.PoolState.Failure is null)
        {
            _log.NotPlaying(engagement.Job.Name, "this machine", failure);
        }

        (engagement.PoolState, engagement.RecentSlots) = (state, engagement.Slots);
        Divide(TimeSpan.Zero);
    }

    private void OnTick()
    {
        Divide(BetweenTicks);
        foreach (var engagement in _engagements.Values)
        {
            engagement.Pool?.Tell(new RunnerPool.GetState());
        }

        if (_ticks++ % TicksPerReport == 0)
        {
            Report();
        }
    }

    private void Divide(TimeSpan elapsed)
    {
        var claims = _engagements.Values.Select(engagement => engagement.ToClaim(_isDraining)).ToList();
        foreach (var (tune, slots) in _share.Divide(claims, elapsed)
            .Where(entry => entry.Value != _engagements[entry.Key].Slots))
        {
            var engagement = _engagements[tune];
            (engagement.Slots, engagement.RecentSlots) = (slots, Math.Max(slots, engagement.RecentSlots));
            engagement.Pool?.Tell(new RunnerPool.SetSlots(slots));
        }
    }

    private void Report() => _coordinator.Tell(
        new WorkerReport
        {
            Worker = _id,
            Name = _name,
            Tunes = { _engagements.Values.Select(engagement => engagement.ToReport()) },
        },
        Self);

    /// <summary>From now on, talk to this dispatcher or uplink.</summary>
    internal sealed record Connect(IActorRef Coordinator);

    /// <summary>Start no more pairs. The answer is true once every result has been acknowledged.</summary>
    internal sealed record Drain;

    private sealed record Checked(Engagement Engagement, Equipment? Equipment, string? Refusal);

    private sealed record Tick;
}
