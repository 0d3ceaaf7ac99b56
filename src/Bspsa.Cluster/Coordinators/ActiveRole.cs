using Akka.Actor;
using Bspsa.Actors.Dispatching;
using Bspsa.Actors.Hosting;
using Bspsa.Actors.Workers;
using Bspsa.Cluster.Links;
using Bspsa.Cluster.Security;
using Bspsa.Storage;

namespace Bspsa.Cluster.Coordinators;

/// <summary>
/// The child that makes a queue a coordinator's. It has the unfinished tunes carry on, lets workers in, and ends the
/// tenure unless the store confirms our lock.
/// </summary>
#pragma warning disable CA1001 // An actor's PostStop is its Dispose.
internal sealed class ActiveRole : ReceiveActor, IWithTimers
#pragma warning restore CA1001
{
    /// <summary>By then the server has freed our lock, and our workers should be looking for whoever took it.</summary>
    private const int MostUnconfirmedChecks = 10;

    private static readonly TimeSpan BetweenChecks = TimeSpan.FromSeconds(1);

    private readonly Tenure _tenure;
    private readonly Coordinator _node;
    private readonly Invites _invites;
    private readonly Backlog _backlog;
    private readonly IActorRef _queue = Context.Parent;
    private IActorRef _dispatcher = ActorRefs.Nobody;
    private CoordinatorNote _note;
    private WorkerDoor? _door;
    private Task _check = Task.CompletedTask;
    private int _unconfirmedChecks;
    private int _reconnections;

    public ActiveRole(Tenure tenure)
    {
        _tenure = tenure;
        _node = tenure.Node;
        _note = tenure.Note;
        _invites = new Invites(new Notes(Database));
        _backlog = new Backlog(Database, _node.Logs.Node);
        ReceiveAsync<Tenure>(_ => BeginAsync());
        Receive<Tick>(_ => Check());
        Receive<Checked>(check => check.IsActive, _ => _unconfirmedChecks = 0);
        Receive<Checked>(_ => End("another has taken over"));
        Receive<Status.Failure>(
            failure => failure.Cause is not StoreException { IsOutage: true }, failure => throw failure.Cause);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private Database Database => _node.Database;

    /// <summary>A tenure begins only once, and not after it has been given up.</summary>
    protected override void PreStart() => Self.Tell(_tenure.Begun.TrySetResult(_queue) ? _tenure : PoisonPill.Instance);

    protected override void PreRestart(Exception reason, object message)
    {
        _tenure.Ended.TrySetException(reason);
        base.PreRestart(reason, message);
    }

    protected override void PostStop()
    {
        _node.Worker?.Tell(new Worker.Disconnect(_dispatcher));
        _door?.DisposeAsync().AsTask().Wait();
        _tenure.Ended.TrySetResult("it has lost its place among the coordinators");
    }

    private async Task BeginAsync()
    {
        _dispatcher = await _queue.Ask<IActorRef>(new TuneQueue.GetDispatcher());
        var unfinished = await Task.Run(ReadStore);

        // Before any worker comes, since it drops its results for a tune that it is not told of.
        foreach (var tune in unfinished.Where(tune => tune.Id is not null))
        {
            _dispatcher.Tell(new Offer(tune.Id!, tune.Name));
        }

        CarryOn(unfinished);
        var advertised = await OpenDoorAsync();
        var peer = Database is PostgresDatabase ? Akka.Cluster.Cluster.Get(Context.System).SelfAddress : null;
        _note = _note with { Cluster = $"{advertised}", Peer = peer?.ToString() };
        await Task.Run(() => _note.WriteAsActive(Database));
        _node.Worker?.Tell(new Worker.Connect(_dispatcher));
        _node.Board.Open(_queue);
        _node.Logs.Node.Active(_note.Cluster, _note.UsesTls ? ", with an invite" : "");
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), BetweenChecks);
    }

    /// <summary>Blocks.</summary>
    private List<UnfinishedTune> ReadStore()
    {
        Database.CheckFormat();
        _invites.Read();
        _reconnections = Database.Reconnections;
        return _backlog.Read();
    }

    private void CarryOn(List<UnfinishedTune> tunes)
    {
        foreach (var tune in tunes)
        {
            _queue.Tell(new CarryOn(tune.Name), ActorRefs.NoSender);
        }
    }

    /// <summary>Returns where workers can reach it.</summary>
    private async Task<Endpoint> OpenDoorAsync()
    {
        var address = _node.Address;
        var credentials = address.UsesTls ? _node.Credentials : null;
        _door = new WorkerDoor(address.Bound, credentials, _invites, Context.System, _dispatcher, _node.Logs);
        var port = await _door.OpenAsync(address.Bound);
        return address.Advertised.Port == 0 ? address.Advertised with { Port = port } : address.Advertised;
    }

    /// <summary>A check can block for longer than we may wait, so it runs beside the count.</summary>
    private void Check()
    {
        _unconfirmedChecks++;
        if (_unconfirmedChecks > MostUnconfirmedChecks)
        {
            End($"{Database.Location} does not answer");
        }
        else if (_check.IsCompleted)
        {
            _check = Task.Run(() => new Checked(IsStillActive())).PipeTo(Self);
        }
    }

    /// <summary>Blocks.</summary>
    private bool IsStillActive()
    {
        // Our lock can lapse and be taken back unnoticed, so the note says if another had it meanwhile.
        var isActive = Database.TryLock(Database.CoordinatorLock)
            && (_note.Peer is null || CoordinatorNote.LastActive(Database) == _note);
        var reconnections = Database.Reconnections;
        if (isActive && reconnections != _reconnections)
        {
            // The database may have lost the end of a tune that we saw finish.
            CarryOn(_backlog.Read());
            _reconnections = reconnections;
        }

        _invites.Read();
        return isActive;
    }

    private void End(string reason) => _tenure.Ended.TrySetResult(reason);

    private sealed record Tick;

    private sealed record Checked(bool IsActive);
}
