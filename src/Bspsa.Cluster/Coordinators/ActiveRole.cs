using Akka.Actor;
using Bspsa.Actors.Hosting;
using Bspsa.Actors.Workers;
using Bspsa.Cluster.Links;
using Bspsa.Cluster.Security;
using Bspsa.Storage;

namespace Bspsa.Cluster.Coordinators;

/// <summary>One spell as the active coordinator. It begins with its queue, and ends with the reason.</summary>
internal sealed record Term(Coordinator Node, CoordinatorNote Note)
{
    public TaskCompletionSource<IActorRef> Begun { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource<string> Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// The child that makes a queue a coordinator's. It has the unfinished tunes carry on, lets workers in, and ends the
/// term unless the store confirms our lock.
/// </summary>
#pragma warning disable CA1001 // An actor's PostStop is its Dispose.
internal sealed class ActiveRole : ReceiveActor, IWithTimers
#pragma warning restore CA1001
{
    /// <summary>By then the server has freed our lock, and our workers should be looking for whoever took it.</summary>
    private const int MostUnconfirmedChecks = 10;

    private readonly Term _term;
    private readonly Coordinator _node;
    private readonly Invites _invites;
    private readonly IActorRef _queue = Context.Parent;
    private IActorRef _dispatcher = ActorRefs.Nobody;
    private CoordinatorNote _note;
    private WorkerDoor? _door;
    private int _reconnections;

    public ActiveRole(Term term)
    {
        (_term, _node, _note, _invites) = (term, term.Node, term.Note, new Invites(new Notes(term.Node.Database)));
        (var unconfirmed, Task check) = (0, Task.CompletedTask);
        ReceiveAsync<Term>(_ => BeginAsync());
        Receive<Tick>(_ => ++unconfirmed > MostUnconfirmedChecks, _ => End($"{Database.Location} does not answer"));

        // A check can block for longer than we may wait, so it runs beside the count.
        Receive<Tick>(_ => check = check.IsCompleted ? Task.Run(IsStillActive).PipeTo(Self) : check);
        Receive<bool>(isActive => isActive, _ => unconfirmed = 0);
        Receive<bool>(_ => End("another has taken over"));
        Receive<Status.Failure>(failure => failure.Cause is not StoreException { IsOutage: true }, f => throw f.Cause);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private Database Database => _node.Database;

    /// <summary>A term begins only once, and not after it has been given up.</summary>
    protected override void PreStart() => Self.Tell(_term.Begun.TrySetResult(_queue) ? _term : PoisonPill.Instance);

    protected override void PreRestart(Exception reason, object message)
    {
        _term.Ended.TrySetException(reason);
        base.PreRestart(reason, message);
    }

    protected override void PostStop()
    {
        _node.Worker?.Tell(new Worker.Disconnect(_dispatcher));
        _door?.DisposeAsync().AsTask().Wait();
        _term.Ended.TrySetResult("it has lost its place among the coordinators");
    }

    private async Task BeginAsync()
    {
        var (address, isShared) = (_node.Address, Database is PostgresDatabase);
        _dispatcher = await _queue.Ask<IActorRef>(new TuneQueue.GetDispatcher());
        (_reconnections, var unfinished) = await Task.Run(() =>
        {
            Database.CheckFormat();
            _invites.Read();
            return (Database.Reconnections, _node.Board.Orders!.Unfinished().ToList());
        });

        // Before any worker comes, since it drops its results for a tune that it is not told of.
        unfinished.FindAll(one => one.Id is not null).ForEach(one => _dispatcher.Tell(new Offer(one.Id!, one.Name)));
        unfinished.ForEach(one => _queue.Tell(_node.Board.Orders!.CarryOn(one.Name)));
        var credentials = address.UsesTls ? _node.Credentials : null;
        _door = new WorkerDoor(address.Bound, credentials, _invites, Context.System, _dispatcher, _node.Logs);
        var port = await _door.OpenAsync(address.Bound);
        _note = _note with
        {
            Cluster =
                $"{(address.Advertised.Port == 0 ? address.Advertised with { Port = port } : address.Advertised)}",
            Peer = isShared ? $"{Akka.Cluster.Cluster.Get(Context.System).SelfAddress}" : null,
        };
        await Task.Run(() => _note.WriteAsActive(Database));
        _node.Worker?.Tell(new Worker.Connect(_dispatcher));
        _node.Board.Open(_queue);
        _node.Logs.Node.Active(_note.Cluster, _note.UsesTls ? ", with an invite" : "");
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromSeconds(1));
    }

    private bool IsStillActive()
    {
        // Our lock can lapse and be taken back unnoticed, so the note says if another had it meanwhile.
        var isActive = Database.TryLock(Database.CoordinatorLock)
            && (_note.Peer is null || CoordinatorNote.LastActive(Database) == _note);
        if (isActive && Database.Reconnections is var now && now != _reconnections)
        {
            // The database may have lost the end of a tune that we saw finish.
            _node.Board.Orders!.Unfinished().ToList().ForEach(one => _queue.Tell(_node.Board.Orders.CarryOn(one.Name)));
            _reconnections = now;
        }

        _invites.Read();
        return isActive;
    }

    private void End(string reason) => _term.Ended.TrySetResult(reason);

    private sealed record Tick;
}
