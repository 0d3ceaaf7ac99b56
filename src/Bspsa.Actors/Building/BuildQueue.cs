using Akka.Actor;
using Bspsa.Matches.Processes;
using Bspsa.Planning.Engines;

namespace Bspsa.Actors.Building;

/// <summary>
/// The owner of a machine's builds, whether they are for its queue or for its worker. It gives them one turn at a
/// time, in the order asked. A turn begins only once the worker has cleared room for it among the games.
/// </summary>
internal sealed class BuildQueue : ReceiveActor
{
    /// <summary>The first has the turn, or is waiting for room.</summary>
    private readonly List<Waiting> _line = [];

    private IActorRef? _worker;
    private bool _isFirstBuilding;

    public BuildQueue()
    {
        Receive<WantTurn>(want =>
        {
            _line.Add(new Waiting(want, Sender));
            if (_line.Count == 1)
            {
                AskForRoom();
            }
        });
        Receive<RoomMade>(room => IsFirst(room.Turn), room => Grant(room.Cores));
        Receive<EndTurn>(end => End(end.Turn));
        Receive<ShareWith>(share => Meet(share.Worker));
        Receive<Terminated>(ended => ended.ActorRef.Equals(_worker), _ => LoseWorker());
    }

    private bool IsFirst(Guid turn) => _line is [var first, ..] && first.Want.Turn == turn;

    private void AskForRoom()
    {
        if (_line is not [var first, ..])
        {
            return;
        }

        if (_worker is null)
        {
            Grant(Cores.Count);
        }
        else
        {
            // One that began before the worker did was given every core.
            _worker.Tell(new MakeRoom(first.Want.Turn, _isFirstBuilding ? BuildSize.EveryCore : first.Want.Size));
        }
    }

    private void Grant(int cores)
    {
        if (!_isFirstBuilding)
        {
            _isFirstBuilding = true;
            _line[0].Asker.Tell(new TurnGranted(cores));
        }
    }

    private void End(Guid turn)
    {
        var wasFirst = IsFirst(turn);
        _line.RemoveAll(waiting => waiting.Want.Turn == turn);
        if (!wasFirst)
        {
            return;
        }

        _isFirstBuilding = false;
        if (_line is [])
        {
            _worker?.Tell(new RoomFreed());
        }
        else
        {
            // The room passes straight on, so that no game starts only for the next build to wait for it.
            AskForRoom();
        }
    }

    private void Meet(IActorRef worker)
    {
        _worker = Context.Watch(worker);
        AskForRoom();
    }

    private void LoseWorker()
    {
        _worker = null;
        AskForRoom();
    }

    // From a thread that builds, and back.

    internal sealed record WantTurn(Guid Turn, BuildSize Size);

    internal sealed record TurnGranted(int Cores);

    /// <summary>Also for a turn that has not begun.</summary>
    internal sealed record EndTurn(Guid Turn);

    // From the machine's worker, and back.

    internal sealed record ShareWith(IActorRef Worker);

    /// <summary>In place of any room that was made before.</summary>
    internal sealed record MakeRoom(Guid Turn, BuildSize Size);

    internal sealed record RoomMade(Guid Turn, int Cores);

    internal sealed record RoomFreed;

    private sealed record Waiting(WantTurn Want, IActorRef Asker);
}
