using Bspsa.Planning.Engines;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Planning;

/// <summary>What planning needs from whoever runs it, and how it tells them of its progress.</summary>
/// <param name="Say">Hears of each step that takes time, in words.</param>
/// <param name="Cancellation">Ends it, with any program that it has started.</param>
internal sealed record PlanningContext(Action<string> Say, CancellationToken Cancellation = default)
{
    public IBuildTurns Turns { get; init; } = BuildTurn.Uncontested;

    /// <summary>
    /// Hears the engine's commit and the base's, before any build. Every mistake that needs no engine has been ruled
    /// out by then.
    /// </summary>
    public Action<SourceSpec?, SourceSpec?> OnResolved { get; init; } = (_, _) => { };

    /// <summary>Hears of each step of a build that the cache lacks.</summary>
    public Action<BuildStep> OnBuildStep { get; init; } = _ => { };

    /// <summary>Another tune of the store, by the start of its name, or null.</summary>
    public Func<string, TuneState?> ReadTune { get; init; } = _ => null;
}
