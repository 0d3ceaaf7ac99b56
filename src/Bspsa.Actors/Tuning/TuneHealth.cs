using Bspsa.Storage;

namespace Bspsa.Actors.Tuning;

/// <summary>What a tune's supervisor shows to code that is not an actor.</summary>
internal sealed class TuneHealth
{
    /// <summary>Fails with a <see cref="StoreException"/> if it has to give up.</summary>
    public TaskCompletionSource Stopped { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Why results are waiting, while they are.</summary>
    public string? Outage { get; set; }
}
