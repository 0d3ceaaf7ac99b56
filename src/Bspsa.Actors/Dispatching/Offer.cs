using Akka.Actor;
using Bspsa.Protocol;

namespace Bspsa.Actors.Dispatching;

/// <summary>
/// A tune as workers are told of it. Until it is open it has only its id and its name, so that they keep its results.
/// </summary>
internal sealed record Offer(string Tune, string Name)
{
    /// <summary>Another one makes the workers that had given up try again.</summary>
    public long Generation { get; init; }

    /// <summary>0 while it wants no games.</summary>
    public int Priority { get; init; }

    public Job? Job { get; init; }

    /// <summary>Where requests for tickets, and results, are to go.</summary>
    public IActorRef? Posterior { get; init; }

    /// <summary>Who is to hear that it cannot be played.</summary>
    public IActorRef? Owner { get; init; }
}
