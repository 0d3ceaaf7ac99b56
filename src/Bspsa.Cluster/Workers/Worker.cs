using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Cluster.Links;
using Bspsa.Protocol;

namespace Bspsa.Cluster.Workers;

/// <summary>One machine's work for a coordinator: a pool of runners for each tune that it has a program for.</summary>
internal sealed class Worker : ReceiveActor, IWithTimers
{
    private const int TicksPerReport = 2;

    private static readonly TimeSpan BetweenTicks = Link.Heartbeat / TicksPerReport;

    private readonly string _id = Guid.NewGuid().ToString("N");
    private readonly string _name;
    private readonly Func<Job, CancellationToken, Equipment> _equip;
    private readonly NodeLogs _logs;
    private readonly Dictionary<string, Engagement> _engagements = [];
    private readonly FairShare _share = new();
    private IActorRef _coordinator = ActorRefs.Nobody;
    private long _ticks;
    private int _unansweredReports;
    private bool _isDraining;

    /// <summary><paramref name="equip"/> blocks while it finds a job's program, and throws if none fits.</summary>
    public Worker(string name, Func<Job, CancellationToken, Equipment> equip, NodeLogs logs)
    {
        (_name, _equip, _logs) = (name, equip, logs);
        Receive<Connect>(connect =>
        {
            _coordinator = connect.Coordinator;
            _unansweredReports = 0;
            Report();
            TellPools(new RunnerPool.Tick(IsNewLink: true));
        });
        Receive<Disconnect>(ended => ended.Coordinator.Equals(_coordinator), _ => _coordinator = ActorRefs.Nobody);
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
            TellPools(new RunnerPool.GetState());
            Sender.Tell(_engagements.Values.All(engagement => engagement.IsIdle));
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), BetweenTicks);

    protected override void PostStop() => _engagements.Values.ToList().ForEach(engagement => engagement.Dispose());

    private void Take(Assignments assignments)
    {
        _unansweredReports = Math.Max(0, _unansweredReports - (assignments.IsAnswer ? 1 : 0));
        foreach (var over in _engagements.Values
            .ExceptBy(assignments.Tunes.Select(one => one.Tune), known => known.Tune).ToList())
        {
            End(over);
        }

        foreach (var assignment in assignments.Tunes)
        {
            var known = _engagements.GetValueOrDefault(assignment.Tune);
            var job = assignment.Job ?? (known?.Next?.Generation == assignment.Generation ? known.Next.Job : null);
            if (job is not null && known?.Generation != assignment.Generation)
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
            known.Next = new Assignment { Generation = assignment.Generation, Job = job };
            return known;
        }

        End(known);
        var fresh = _engagements[assignment.Tune] = new Engagement(assignment.Tune, assignment.Generation, job);
        fresh.EquipAsync(_equip).PipeTo(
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
            engagement.Pool =
                Context.ActorOf(Props.Create(() => new RunnerPool(address, equipment.Players, _logs.Tunes)));
            _logs.Node.Playing(engagement.Job.Name, equipment.Program, equipment.Capacity, equipment.Slowness);
        }
        else
        {
            _logs.Node.NotPlaying(engagement.Job.Name, "this machine", result.Refusal ?? "");
        }

        // Before the pool asks for tickets, which only a worker known to be ready gets.
        Report();
        Divide(TimeSpan.Zero);
    }

    private void End(Engagement? engagement)
    {
        engagement?.Dispose();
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
            _logs.Node.NotPlaying(engagement.Job.Name, "this machine", failure);
        }

        (engagement.PoolState, engagement.RecentSlots) = (state, engagement.Slots);
        Divide(TimeSpan.Zero);
    }

    private void OnTick()
    {
        Divide(BetweenTicks);
        TellPools(new RunnerPool.GetState());

        // Nothing is repeated until the last round has been answered, so a slow line is never flooded.
        if (++_ticks % TicksPerReport == 0 && _unansweredReports == 0)
        {
            Report();
            TellPools(new RunnerPool.Tick());
        }
    }

    private void TellPools(object message)
    {
        foreach (var engagement in _engagements.Values)
        {
            engagement.Pool?.Tell(message);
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
            engagement.Pool?.Tell(new RunnerPool.SetSlots(slots, engagement.Equipment?.IsRepeatable == true));
        }
    }

    private void Report()
    {
        _unansweredReports++;
        var tunes = _engagements.Values.Select(engagement => engagement.ToReport());
        _coordinator.Tell(new WorkerReport { Worker = _id, Name = _name, Tunes = { tunes } }, Self);
    }

    /// <summary>From now on, talk to this dispatcher or link.</summary>
    internal sealed record Connect(IActorRef Coordinator);

    internal sealed record Disconnect(IActorRef Coordinator);

    /// <summary>Start no more pairs. The answer is true once every result has been acknowledged.</summary>
    internal sealed record Drain;

    private sealed record Checked(Engagement Engagement, Equipment? Equipment, string? Refusal);

    private sealed record Tick;
}
