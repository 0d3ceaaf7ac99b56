using Akka.Actor;
using Bspsa.Actors.Building;
using Bspsa.Actors.Running;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Actors.Workers;

/// <summary>
/// One machine's work for a coordinator: a pool of runners for each tune that it has a program for. It divides the
/// machine's slots among those pools and the build that has its turn.
/// </summary>
internal sealed class Worker : ReceiveActor, IWithTimers
{
    private readonly string _id = Guid.NewGuid().ToString("N");
    private readonly string _name;
    private readonly SetUpRunners _setUp;
    private readonly IActorRef _builds;
    private readonly NodeLogs _logs;
    private readonly Dictionary<string, TakenJob> _jobs = [];
    private readonly FairShare _share = new();
    private readonly List<IActorRef> _drainers = [];
    private IActorRef _coordinator = ActorRefs.Nobody;
    private BuildRoom? _room;
    private int _unansweredReports;
    private bool _isDraining;

    /// <summary><paramref name="builds"/> is the machine's <see cref="BuildQueue"/>.</summary>
    public Worker(string name, SetUpRunners setUp, IActorRef builds, NodeLogs logs)
    {
        _name = name;
        _setUp = setUp;
        _builds = builds;
        _logs = logs;

        // From its owner.
        Receive<Connect>(connect => Greet(connect.Coordinator));
        Receive<Disconnect>(ended => ended.Coordinator.Equals(_coordinator), _ => _coordinator = ActorRefs.Nobody);
        Receive<Drain>(_ => BeginDraining());
        Receive<Heartbeat>(_ => Beat());

        // From the coordinator.
        Receive<Assignments>(Take);
        Receive<Ticket>(ticket => _jobs.GetValueOrDefault(ticket.Tune)?.Pool?.Tell(ticket));
        Receive<PairRecorded>(recorded => _jobs.GetValueOrDefault(recorded.Tune)?.Pool?.Tell(recorded));

        // From the threads that set up its jobs.
        Receive<JobStepped>(IsCurrent, ShowBuild);
        Receive<JobReady>(IsCurrent, Play);
        Receive<JobRefused>(IsCurrent, Refuse);

        // From its pools.
        Receive<RunnerPool.State>(Follow);
        Receive<RequestTickets>(PassOn);
        Receive<RecordPair>(PassOn);
        Receive<RecordFaults>(PassOn);

        // From the build queue.
        Receive<BuildQueue.MakeRoom>(MakeRoom);
        Receive<BuildQueue.RoomFreed>(_ => FreeRoom());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Named(string name, SetUpRunners setUp, IActorRef builds, NodeLogs logs) =>
        Props.Create(() => new Worker(name, setUp, builds, logs));

    protected override void PreStart()
    {
        _builds.Tell(new BuildQueue.ShareWith(Self));
        Timers.StartPeriodicTimer(nameof(Heartbeat), new Heartbeat(), LinkTimes.Heartbeat);
    }

    protected override void PostStop()
    {
        foreach (var job in _jobs.Values)
        {
            job.Dispose();
        }
    }

    private void Greet(IActorRef coordinator)
    {
        _coordinator = coordinator;
        _unansweredReports = 0;
        Report();
        TellPools(new RunnerPool.Tick(IsNewLink: true));
    }

    private void BeginDraining()
    {
        _isDraining = true;
        _drainers.Add(Sender);
        Divide(TimeSpan.Zero);
    }

    private void Beat()
    {
        Divide(LinkTimes.Heartbeat);

        // Nothing is repeated until the last round has been answered, so a slow line is never flooded.
        if (_unansweredReports == 0)
        {
            Report();
            TellPools(new RunnerPool.Tick());
        }
    }

    private void Take(Assignments assignments)
    {
        if (assignments.IsAnswer && _unansweredReports > 0)
        {
            _unansweredReports--;
        }

        var assigned = assignments.Tunes.Select(assignment => assignment.Tune);
        foreach (var over in _jobs.Values.ExceptBy(assigned, job => job.Tune).ToList())
        {
            End(over);
        }

        foreach (var assignment in assignments.Tunes)
        {
            Take(assignment);
        }

        Divide(TimeSpan.Zero);
    }

    private void Take(Assignment assignment)
    {
        var known = _jobs.GetValueOrDefault(assignment.Tune);
        var putOff = known?.Next?.Generation == assignment.Generation ? known.Next.Job : null;
        if ((assignment.Job ?? putOff) is { } job && known?.Generation != assignment.Generation)
        {
            known = Renew(known, assignment, job);
        }

        known?.Priority = known.Generation == assignment.Generation ? assignment.Priority : 0;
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

        if (known is not null)
        {
            End(known);
        }

        return Begin(new TakenJob(assignment.Tune, assignment.Generation, job));
    }

    private TakenJob Begin(TakenJob taken)
    {
        var self = Self;
        var context = new PlanningContext(step => _logs.Node.Note(taken.Job.Name, step), taken.Ending)
        {
            Turns = new QueuedTurns(_builds),
            OnBuildStep = step => self.Tell(new JobStepped(taken, step), ActorRefs.NoSender),
        };
        _jobs[taken.Tune] = taken;
        taken.SetUpAsync(_setUp, context).PipeTo(
            self,
            success: setup => new JobReady(taken, setup),
            failure: refusal => new JobRefused(taken, refusal.GetBaseException().Message));
        return taken;
    }

    private void End(TakenJob taken)
    {
        taken.Dispose();
        _jobs.Remove(taken.Tune);
        if (taken.Pool is { } pool)
        {
            Context.Stop(pool);
        }
    }

    private bool IsCurrent(JobNews news) => _jobs.GetValueOrDefault(news.Taken.Tune) == news.Taken;

    private void ShowBuild(JobStepped news) => news.Taken.Build = news.Step;

    private void Play(JobReady ready)
    {
        var (taken, setup) = ready;
        var address = new PoolAddress(taken.Tune, taken.Job.Name, _id, Self);
        var pool = Props.Create(() => new RunnerPool(address, setup.Players, _logs.Tunes, setup.Duels));
        taken.Play(setup, Context.ActorOf(pool));
        _logs.Node.Playing(taken.Job.Name, setup.Program, setup.Capacity, setup.Slowness);

        // Before the pool asks for tickets, which only a worker known to be ready gets.
        Report();
        Divide(TimeSpan.Zero);
    }

    private void Refuse(JobRefused refused)
    {
        refused.Taken.Refuse(refused.Reason);
        _logs.Node.NotPlaying(refused.Taken.Job.Name, "this machine", refused.Reason);
        Report();
    }

    private void Follow(RunnerPool.State state)
    {
        if (_jobs.Values.FirstOrDefault(job => Sender.Equals(job.Pool)) is not { } taken)
        {
            return;
        }

        if (state.Failure is { } failure && taken.Readiness != Readiness.Failed)
        {
            _logs.Node.NotPlaying(taken.Job.Name, "this machine", failure);
        }

        // A pool that only goes from pair to pair frees nothing.
        var before = (taken.SlotsInUse, taken.IsIdle, taken.Readiness);
        taken.Follow(state);
        if (before != (taken.SlotsInUse, taken.IsIdle, taken.Readiness))
        {
            Divide(TimeSpan.Zero);
        }
    }

    private void PassOn(object message) => _coordinator.Tell(message, Self);

    /// <summary>A build that finds the machine with nothing to play may as well use all of it.</summary>
    private void MakeRoom(BuildQueue.MakeRoom wanted)
    {
        var isIdle = !_jobs.Values.Any(job => job.WantsGames);
        var size = isIdle && wanted.Size == BuildSize.SomeCores ? BuildSize.EveryCore : wanted.Size;
        _room = new BuildRoom(wanted.Turn, size);
        Divide(TimeSpan.Zero);
    }

    private void FreeRoom()
    {
        _room = null;
        Divide(TimeSpan.Zero);
    }

    /// <summary>Gives each pool its slots, and tells whoever was waiting for pairs to end.</summary>
    private void Divide(TimeSpan elapsed)
    {
        var demands = _jobs.Values.Select(job => job.Demand(mayPlay: !_isDraining && _room?.Stops(job) != true));
        foreach (var (tune, slots) in _share.Divide([.. demands], elapsed, _room?.Share ?? 0))
        {
            _jobs[tune].SetSlots(slots, _isDraining);
        }

        if (_room is { IsMade: false } && _room.IsClear(_jobs.Values))
        {
            _room = _room with { IsMade = true };
            _builds.Tell(new BuildQueue.RoomMade(_room.Turn, _room.BuildCores));
        }

        if (_jobs.Values.All(job => job.IsIdle))
        {
            _drainers.ForEach(drainer => drainer.Tell(Akka.Done.Instance));
            _drainers.Clear();
        }
    }

    private void TellPools(object message)
    {
        foreach (var job in _jobs.Values)
        {
            job.Pool?.Tell(message);
        }
    }

    private void Report()
    {
        _unansweredReports++;
        var tunes = _jobs.Values.Select(job => job.ToReport());
        _coordinator.Tell(new WorkerReport { Worker = _id, Name = _name, Tunes = { tunes } }, Self);
    }

    /// <summary>From now on, talk to this dispatcher or link.</summary>
    internal sealed record Connect(IActorRef Coordinator);

    internal sealed record Disconnect(IActorRef Coordinator);

    /// <summary>Start no more pairs. It is answered once every result has been acknowledged.</summary>
    internal sealed record Drain;

    private sealed record Heartbeat;

    private abstract record JobNews(TakenJob Taken);

    private sealed record JobStepped(TakenJob Taken, BuildStep Step) : JobNews(Taken);

    private sealed record JobReady(TakenJob Taken, RunnerSetup Setup) : JobNews(Taken);

    private sealed record JobRefused(TakenJob Taken, string Reason) : JobNews(Taken);
}
