using Bspsa.Planning;
using Bspsa.Protocol;

namespace Bspsa.Actors.Hosting;

/// <summary>Makes a tune's plan from its stored spec, if any. Null if there is nothing to run. Blocks.</summary>
internal delegate TunePlan? Planner(Order order, TuneSpec? stored, CancellationToken cancellation);

/// <summary>A change to one tune. It is answered once it is journalled and published.</summary>
/// <param name="Name">The tune's.</param>
/// <param name="Phase">With none, a pause is kept.</param>
/// <param name="Plan">With none, only the phase changes, which needs neither the engine nor the book.</param>
internal sealed record Order(string Name, Phase? Phase = null, Planner? Plan = null)
{
    /// <summary>Why it has failed.</summary>
    public string Reason { get; init; } = "";

    /// <summary>Nobody waits for it. So a mistake fails the tune, and trouble with the store is tried again.</summary>
    public bool IsUnattended { get; init; }

    /// <summary>Its planner completes this once a new tune's request is journalled, before the build.</summary>
    public TaskCompletionSource Queued { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool IsQueued => Queued.Task.IsCompleted;

    public PhaseChanged? Change => Phase is { } phase ? new PhaseChanged { Phase = phase, Reason = Reason } : null;
}

internal enum TuneAction { Submit, Pause, Resume, Extend, Cancel, Verify, Test, Priority }
