using Bspsa.Planning.Settings;

namespace Bspsa.Cluster.Coordinators;

internal enum TuneAction
{
    Submit,
    Pause,
    Resume,
    Extend,
    Cancel,
    Verify,
}

/// <summary>Whoever runs tunes, as the API sees it.</summary>
internal interface ITuneControl
{
    /// <summary>active, standby, or tune.</summary>
    string Role { get; }

    Task<Dispatcher.Workers> WorkersAsync(CancellationToken cancellation);

    /// <summary>Returns the name of the tune or verification that it acted on.</summary>
    Task<string> ApplyAsync(TuneAction action, string name, GivenSettings settings, CancellationToken cancellation);
}
