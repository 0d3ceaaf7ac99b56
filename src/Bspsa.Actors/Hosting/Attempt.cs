using System.Collections.Immutable;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>An order whose request is being planned.</summary>
/// <param name="Order">The order that began it.</param>
/// <param name="Request">What is being planned.</param>
/// <param name="Stored">The spec that it goes on from, if any.</param>
internal sealed record Attempt(Order Order, Request Request, TuneSpec? Stored)
{
    public Guid Id => Order.Id;

    /// <summary>The tune when it was taken from the store. Null if it was not there, or was open.</summary>
    public TuneStatus? Before { get; init; }

    public bool WasPaused { get; init; }

    /// <summary>Its request is one that the journal had already: it is carried on, or built again.</summary>
    public bool IsFromStore { get; init; }

    /// <summary>What later orders have changed meanwhile. The plan knows nothing of it.</summary>
    public Amendment Later { get; init; } = Amendment.None;

    /// <summary>The orders that end with it.</summary>
    public ImmutableList<Guid> Orders { get; init; } = [Order.Id];

    /// <summary>What its own order changes that needs no engine.</summary>
    public Amendment Own => (Order as Start)?.Amendment ?? Amendment.None;

    public bool IsDetached => Order is Start { IsDetached: true };

    /// <summary>It begins a tune or a test that the store does not have yet.</summary>
    public bool IsForNewTune => Stored is null && Request is PlayingRequest;

    /// <summary>The phase that the tune is to open in.</summary>
    public Phase Phase => Own.Then(Later).Phase ?? (WasPaused ? Phase.Paused : Phase.Active);

    public bool IsHalted => Later.Phase is Phase.Paused or Phase.Cancelled;

    /// <summary>Its plan may have failed only for files that a later order has accepted.</summary>
    public bool DeservesAnotherPlan => Later.AcceptsChangedFiles && !Request.Changes.AcceptsChangedFiles;

    /// <summary>The answer to the orders of an attempt that was interrupted.</summary>
    public static InputException Stopped(string name) => new($"'{name}' was stopped before it could begin");

    /// <summary>News of an earlier attempt can come late, even from before a restart.</summary>
    public bool Owns(News news) => news.Id == Id;

    /// <exception cref="InputException">It would lower the budget that is being planned.</exception>
    public Attempt With(Amendment later)
    {
        later.RefuseLessThan(Own.Then(Later).Budget);
        return this with { Later = Later.Then(later) };
    }

    public Attempt AcceptingChangedFiles() =>
        this with { Request = Request with { Changes = Request.Changes with { AcceptsChangedFiles = true } } };

    /// <summary>Whether another request asks for nothing more than this one does.</summary>
    public bool Covers(Request other) =>
        other is PlayingRequest again && Request is PlayingRequest own && again.WasWrittenAs(own.Written);

    /// <summary>From the thread that plans an attempt.</summary>
    internal abstract record News(Guid Id);

    /// <summary>The commits are known, and may need building.</summary>
    internal sealed record Resolved(Guid Id, SourceSpec? Source, SourceSpec? BaseSource) : News(Id)
    {
        public BuildStep FirstStep => (Source ?? BaseSource)!.Recipe.Step(BuildStage.Waiting, isBase: Source is null);
    }

    /// <summary>A build has reached this step.</summary>
    internal sealed record Stepped(Guid Id, BuildStep Step) : News(Id);

    /// <summary>The plan is sound, and its engine is being examined.</summary>
    internal sealed record Examining(Guid Id) : News(Id);

    /// <summary>The last news.</summary>
    internal abstract record Outcome(Guid Id) : News(Id);

    /// <summary>With <c>IsFinished</c>, the tune is as the plan asks, and has nothing left to play.</summary>
    internal sealed record Planned(Guid Id, TunePlan Plan, bool IsFinished) : Outcome(Id);

    internal sealed record Failed(Guid Id, Exception Cause) : Outcome(Id);

    internal sealed record Interrupted(Guid Id) : Outcome(Id);
}
