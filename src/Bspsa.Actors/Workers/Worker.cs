using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Protocol;

namespace Bspsa.Actors.Workers;

/// <summary>One machine's work for a coordinator: a pool of runners for each tune that it has a program for.</summary>
internal sealed class Worker : ReceiveActor, IWithTimers
{
    private const int TicksPerReport = 2;

    private static readonly TimeSpan BetweenTicks = LinkTimes.Heartbeat / TicksPerReport;

    private readonly string _id = Guid.NewGuid().ToString("N");
    private readonly string _name;
    private readonly Func<Job, CancellationToken, Equipment> _equip;
    private readonly NodeLogs _logs;
    private readonly Dictionary<string, TakenJob> _jobs = [];
    private readonly FairShare _share = new();
    private IActorRef _coordinator = ActorRefs.Nobody;
    private IActorRef? _drainer;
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
        Receive<Ticket>(ticket => _jobs.GetValueOrDefault(ticket.Tune)?.Pool?.Tell(ticket));
        Receive<PairRecorded>(recorded => _jobs.GetValueOrDefault(recorded.Tune)?.Pool?.Tell(recorded));
        Receive<object>(
            message => message is RequestTickets or RecordPair or RecordFaults,
            message => _coordinator.Tell(message, Self));
        Receive<RunnerPool.State>(Note);
        Receive<Tick>(_ => OnTick());
        Receive<Drain>(_ =>
        {
            (_isDraining, _drainer) = (true, Sender);
            Divide(TimeSpan.Zero);
            TellPools(new RunnerPool.GetState());
            SayIfDrained();
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), BetweenTicks);

    protected override void PostStop() => _jobs.Values.ToList().ForEach(taken => taken.Dispose());

    private void Take(Assignments assignments)
    {
        _unansweredReports = Math.Max(0, _unansweredReports - (assignments.IsAnswer ? 1 : 0));
        foreach (var over in _jobs.Values
            .ExceptBy(assignments.Tunes.Select(one => one.Tune), known => known.Tune).ToList())
        {
            End(over);
        }

        foreach (var assignment in assignments.Tunes)
        {
            var known = _jobs.GetValueOrDefault(assignment.Tune);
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
    private TakenJob Renew(TakenJob? known, Assignment assignment, Job job)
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
        var fresh = _jobs[assignment.Tune] = new TakenJob(assignment.Tune, assignment.Generation, job);
        fresh.EquipAsync(_equip).PipeTo(
            Self,
            success: equipment => new Checked(fresh, equipment, null),
            failure: refusal => new Checked(fresh, null, refusal.GetBaseException().Message));
        return fresh;
    }

    private void Begin(Checked result)
    {
        var taken = result.TakenJob;
        if (_jobs.GetValueOrDefault(taken.Tune) != taken)
        {
            return;
        }

        (taken.Equipment, taken.Refusal) = (result.Equipment, result.Refusal);
        if (result.Equipment is { } equipment)
        {
            var address = new PoolAddress(taken.Tune, taken.Job.Name, _id, Self);
            taken.Pool =
                Context.ActorOf(Props.Create(() => new RunnerPool(address, equipment.Players, _logs.Tunes)));
            _logs.Node.Playing(taken.Job.Name, equipment.Program, equipment.Capacity, equipment.Slowness);
        }
        else
        {
            _logs.Node.NotPlaying(taken.Job.Name, "this machine", result.Refusal ?? "");
        }

        // Before the pool asks for tickets, which only a worker known to be ready gets.
        Report();
        Divide(TimeSpan.Zero);
    }

    private void End(TakenJob? taken)
    {
        taken?.Dispose();
        if (taken is not null && _jobs.Remove(taken.Tune) && taken.Pool is { } pool)
        {
            Context.Stop(pool);
        }
    }

    private void Note(RunnerPool.State state)
    {
        if (_jobs.Values.FirstOrDefault(known => Sender.Equals(known.Pool)) is not { } taken)
        {
            return;
        }

        if (state.Failure is { } failure && taken.PoolState.Failure is null)
        {
            _logs.Node.NotPlaying(taken.Job.Name, "this machine", failure);
        }

        (taken.PoolState, taken.RecentSlots) = (state, taken.Slots);
        Divide(TimeSpan.Zero);
        SayIfDrained();
    }

    private void SayIfDrained()
    {
        if (_isDraining && _jobs.Values.All(taken => taken.IsIdle))
        {
            Interlocked.Exchange(ref _drainer, null)?.Tell(Akka.Done.Instance);
        }
    }

    private void OnTick()
    {
        Divide(BetweenTicks);
        SayIfDrained();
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
        foreach (var taken in _jobs.Values)
        {
            taken.Pool?.Tell(message);
        }
    }

    private void Divide(TimeSpan elapsed)
    {
        var claims = _jobs.Values.Select(taken => taken.ToClaim(_isDraining)).ToList();
        foreach (var (tune, slots) in _share.Divide(claims, elapsed)
            .Where(entry => entry.Value != _jobs[entry.Key].Slots))
        {
            var taken = _jobs[tune];
            (taken.Slots, taken.RecentSlots) = (slots, Math.Max(slots, taken.RecentSlots));
            taken.Pool?.Tell(new RunnerPool.SetSlots(slots, taken.Equipment?.IsRepeatable == true));
        }
    }

    private void Report()
    {
        _unansweredReports++;
        var tunes = _jobs.Values.Select(taken => taken.ToReport());
        _coordinator.Tell(new WorkerReport { Worker = _id, Name = _name, Tunes = { tunes } }, Self);
    }

    /// <summary>From now on, talk to this dispatcher or link.</summary>
    internal sealed record Connect(IActorRef Coordinator);

    internal sealed record Disconnect(IActorRef Coordinator);

    /// <summary>Start no more pairs. It is answered once every result has been acknowledged.</summary>
    internal sealed record Drain;

    private sealed record Checked(TakenJob TakenJob, Equipment? Equipment, string? Refusal);

    private sealed record Tick;
}
