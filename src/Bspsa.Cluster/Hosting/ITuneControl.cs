using Akka.Actor;
using Bspsa.Cluster.Links;
using Bspsa.Planning.Settings;

namespace Bspsa.Cluster.Hosting;

internal enum TuneAction
{
    Submit,
    Pause,
    Resume,
    Extend,
    Cancel,
    Verify,
    Test,
}

/// <summary>What keeps a store, or one tune in it, from being written.</summary>
internal sealed record Problem(string Text, bool IsOutage);

/// <summary>Whoever runs tunes, as the API sees it.</summary>
internal interface ITuneControl
{
    /// <summary>active, standby, or tune.</summary>
    string Role { get; }

    /// <summary>Null while it runs no tunes.</summary>
    TuneQueue? Queue { get; }

    IReadOnlyList<Problem> Problems => Queue?.Problems ?? [];

    /// <summary>A queue that is closing does not answer.</summary>
    Task<Dispatcher.Workers> WorkersAsync(CancellationToken cancellation) =>
        Queue?.Dispatcher.Ask<Dispatcher.Workers>(new Dispatcher.GetWorkers(), Link.Silence, cancellation)
        ?? Task.FromResult(Dispatcher.Workers.None);

    /// <summary>Returns the name of the tune or verification that it acted on.</summary>
    Task<string> ApplyAsync(TuneAction action, string name, GivenSettings settings, CancellationToken cancellation);
}
