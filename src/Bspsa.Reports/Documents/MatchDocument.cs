using Bspsa.Core.Statistics;
using Bspsa.Tunes;

namespace Bspsa.Reports.Documents;

/// <summary>A match, verification or test, from the plus side. Add fields; never rename or remove one.</summary>
internal sealed record MatchDocument(
    string Name,
    string State,
    PairCount Pairs,
    long[] Pentanomial,
    double Elo,
    double Elo95,
    double Los,
    SprtDocument? Sprt,
    Verdict Verdict,
    FaultDocument Faults,
    ulong Seed)
{
    /// <summary>Without this, <c>Elo</c> and <c>Elo95</c> are only caps, and must not be shown.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>For a sweep, or nearly one: the only end that its 95% interval has.</summary>
    public double? EloAtLeast { get; init; }

    /// <summary>The same for a side that was swept.</summary>
    public double? EloAtMost { get; init; }

    /// <summary>For a test: the lines for a commit message.</summary>
    public IReadOnlyList<string>? Block { get; init; }

    /// <summary>What puts its verdict in doubt.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Forfeits Forfeits { get; init; }

    /// <summary>In the output of <c>test --then</c>: the test that has passed, and led to this one.</summary>
    public MatchDocument? First { get; init; }

    public static MatchDocument? Of(TuneStatus status) => status.Match is not { } match ? null : new(
        status.Spec.Name,
        status.State,
        new PairCount(status.PairsDone, status.Spec.Pairs),
        status.Pentanomial.ToArray(),
        match.Elo,
        match.Elo95,
        match.Los,
        SprtDocument.Of(status, match),
        status.IsFinished ? match.Verdict : Verdict.Pending,
        FaultDocument.Of(status.Faults),
        status.Spec.Seed)
    {
        IsMeasured = match.IsMeasured,
        EloAtLeast = match.EloAtLeast,
        EloAtMost = match.EloAtMost,
        Block = status.Spec.IsTest ? CommitBlock.Lines(status, match) : null,
        Warnings = Doubts.Of(status),
        Forfeits = status.Forfeits,
    };
}
