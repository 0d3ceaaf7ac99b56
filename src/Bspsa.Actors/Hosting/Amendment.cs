using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;

namespace Bspsa.Actors.Hosting;

/// <summary>What can change in a tune without its engine, and so at once. What is null stays as it is.</summary>
internal sealed record Amendment(Phase? Phase = null, Budget? Budget = null, int? Priority = null)
{
    public static readonly Amendment None = new();

    /// <summary>Those that it can stand for.</summary>
    public static readonly Setting[] Settings = [Keys.Pairs, Keys.Hours, Keys.Priority, Keys.AcceptChangedFiles];

    /// <summary>Why it has failed.</summary>
    public string Reason { get; private init; } = "";

    /// <summary>A plan that is being made may go on with an engine or a book that has changed.</summary>
    public bool AcceptsChangedFiles { get; init; }

    public PhaseChanged? PhaseChange => Phase is { } phase ? new PhaseChanged { Phase = phase, Reason = Reason } : null;

    /// <summary>It may give games to a tune that had none to play.</summary>
    public bool Wakes => Phase == Protocol.Phase.Active || (Phase is null && Budget is not null);

    public static Amendment Failure(string reason) => new(Protocol.Phase.Failed) { Reason = reason };

    /// <summary>Both, where the later one wins.</summary>
    public Amendment Then(Amendment later) =>
        new(later.Phase ?? Phase, later.Budget ?? Budget, later.Priority ?? Priority)
        {
            AcceptsChangedFiles = AcceptsChangedFiles || later.AcceptsChangedFiles,
        };

    public TuneSpec For(TuneSpec spec)
    {
        var amended = new TuneSpec(Budget?.For(spec) ?? spec) { Priority = Priority ?? spec.Priority };
        return amended.Following(spec);
    }

    /// <exception cref="InputException">It would lower the budget.</exception>
    public TuneSpec CheckedFor(TuneSpec spec)
    {
        var amended = For(spec);
        InputException.ThrowIfAny([.. SpecChanges.Shrinkage(spec, amended)]);
        return amended;
    }

    /// <exception cref="InputException">It would lower that budget.</exception>
    public void RefuseLessThan(Budget? earlier)
    {
        if (earlier is not null)
        {
            CheckedFor(earlier.For(new TuneSpec()));
        }
    }

    /// <summary>For a request that has not been built. There, only a halt is a phase.</summary>
    /// <exception cref="InputException">It would lower the budget.</exception>
    public RequestRecord CheckedFor(RequestRecord record)
    {
        RefuseLessThan(StoredRequest.ChangesOf(record).Budget);
        return new RequestRecord(record)
        {
            Phase = Phase == Protocol.Phase.Active ? null : PhaseChange ?? record.Phase,
            Pairs = Budget is null ? record.Pairs : Budget.Pairs ?? 0,
            Hours = Budget is null ? record.Hours : Budget.Hours ?? 0,
            Priority = Priority ?? record.Priority,
        };
    }
}
