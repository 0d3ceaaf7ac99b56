using Akka.Actor;
using Bspsa.Planning.Engines;

namespace Bspsa.Actors.Building;

/// <summary>The way to a <see cref="BuildQueue"/> for a thread that builds.</summary>
internal sealed class QueuedTurns(IActorRef queue) : IBuildTurns
{
    public BuildTurn Take(BuildSize size, CancellationToken cancellation)
    {
        var turn = Guid.NewGuid();
        void End() => queue.Tell(new BuildQueue.EndTurn(turn), ActorRefs.NoSender);
        try
        {
            var want = new BuildQueue.WantTurn(turn, size);
            var granted = queue.Ask<BuildQueue.TurnGranted>(want, cancellation).GetAwaiter().GetResult();
            return new BuildTurn(granted.Cores, End);
        }
        catch
        {
            End();
            throw;
        }
    }
}
