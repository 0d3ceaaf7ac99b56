using Akka.Actor;
using Akka.Persistence;

namespace Bspsa.Actors;

/// <summary>The journal's first use is slow, so it can be made while something else is awaited.</summary>
internal static class JournalWarmUp
{
    /// <summary>No tune's name has a slash.</summary>
    private const string NoTune = "/";

    /// <summary>Begins a read of nothing. The store must exist.</summary>
    public static void Start(ActorSystem system)
    {
        var persistence = Persistence.Instance.Apply(system);
        persistence.JournalFor(null).Tell(new ReplayMessages(1, 1, 1, NoTune, ActorRefs.Nobody));
        persistence.SnapshotStoreFor(null);
    }
}
