using Bspsa.Planning;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>
/// What one tune is told to do. It is answered with an <see cref="OrderDone"/> once that is journalled, or with a
/// failure. All work that is done for it carries its id, so a late result is never taken for another's.
/// </summary>
internal abstract record Order(string Name)
{
    public Guid Id { get; } = Guid.NewGuid();
}

/// <summary>Plans a request, and plays it.</summary>
internal sealed record Start(Request Request) : Order(Request.Name)
{
    /// <summary>Its asker does not wait for a build.</summary>
    public bool IsDetached { get; init; }

    /// <summary>A paused tune stays so.</summary>
    public bool KeepsPause { get; init; }

    /// <summary>Only an order that names the tune itself does, and no command that is merely run again.</summary>
    public bool UndoesCancel { get; init; } = Request is VerifyRequest;

    /// <summary>The part of it that needs no engine.</summary>
    public Amendment Amendment =>
        new(KeepsPause ? null : Phase.Active, Request.Changes.Budget, Request.Changes.Priority)
        {
            AcceptsChangedFiles = Request.Changes.AcceptsChangedFiles,
        };

    /// <summary>Whether that part is all of it, for a tune that is being planned anyway.</summary>
    public bool IsOnlyAmendment => Request is ResumeRequest;
}

/// <summary>
/// Goes on with whatever the store has left to do under the name. Nobody waits for it, so a mistake fails the tune,
/// and trouble with the store is tried again.
/// </summary>
internal sealed record CarryOn(string Name) : Order(Name);

/// <summary>Pauses, cancels or reprioritises, which needs neither the engine nor the book.</summary>
internal sealed record Change(string Name, Amendment Amendment) : Order(Name)
{
    public bool Halts => Amendment.Phase is Phase.Paused or Phase.Cancelled;
}

/// <summary>Publishes the tune's last status, and lets go of it.</summary>
internal sealed record Close(string Name) : Order(Name);

/// <summary>The answer to an order. One that waited for its plan is told it, and how the tune was before.</summary>
internal sealed record OrderDone(TunePlan? Plan = null, TuneStatus? Before = null)
{
    /// <summary>It had nothing left to play, and was not opened.</summary>
    public bool WasFinished { get; init; }
}
