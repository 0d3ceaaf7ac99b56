using Bspsa.Core.Statistics;
using Bspsa.Tunes;
using MathNet.Numerics.Distributions;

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
    /// <summary>Fewer pairs say too little of their own spread for any verdict, or a likelihood.</summary>
    public const int LeastPairs = 10;

    /// <summary>Below this, a difference large enough to show is rarer than luck, so it must be overwhelming.</summary>
    public const int AmplePairs = 60;

    /// <summary>Without this, <c>Elo</c> and <c>Elo95</c> are only caps, and must not be shown.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>For a sweep, or nearly one: the only end that its 95% interval has.</summary>
    public double? EloAtLeast { get; init; }

    /// <summary>The same for a side that was swept.</summary>
    public double? EloAtMost { get; init; }

    /// <summary>For a test: the lines for a commit message.</summary>
    public IReadOnlyList<string>? Block { get; init; }

    public static MatchDocument? Of(TuneStatus status) => status.Match is not { } match ? null : new(
        status.Spec.Name,
        status.State,
        new PairCount(status.PairsDone, status.Spec.Pairs),
        status.Pentanomial.ToArray(),
        match.Elo,
        match.Elo95,
        match.Los,
        status.Spec.Comparison.Sprt is { } sprt
            ? new SprtDocument(
                sprt.Elo0, sprt.Elo1, match.Llr ?? 0, SprtBounds.LlrLimit, match.Decision ?? SprtDecision.Continue)
            {
                PassLimit = sprt.ToBounds().PassLimit,
            }
            : null,
        status.IsFinished ? VerdictOf(match) : Verdict.Pending,
        FaultDocument.Of(status.Faults),
        status.Spec.Seed)
    {
        IsMeasured = match.IsMeasured,
        EloAtLeast = match.EloAtLeast,
        EloAtMost = match.EloAtMost,
        Block = status.Spec.IsTest ? CommitBlock.Lines(status, match) : null,
    };

    private static Verdict VerdictOf(MatchResult match) => match.Decision switch
    {
        SprtDecision.AcceptH1 => Verdict.Passed,
        SprtDecision.AcceptH0 => Verdict.Failed,
        SprtDecision.Continue => Verdict.Inconclusive,
        _ when match.Pentanomial.Pairs < AmplePairs && !IsOverwhelming(match) => Verdict.Inconclusive,
        _ when match.Elo > match.Elo95 => Verdict.Stronger,
        _ when match.Elo < -match.Elo95 => Verdict.Weaker,
        _ => Verdict.Inconclusive,
    };

    /// <summary>By Student's t, at one in a thousand each way.</summary>
    private static bool IsOverwhelming(MatchResult match) => match.Pentanomial.Pairs is >= LeastPairs and var pairs
        && Math.Abs(Normal.InvCDF(0, 1, match.Los)) * Math.Sqrt((pairs - 1.0) / pairs)
            > StudentT.InvCDF(0, 1, pairs - 1, 0.999);
}

/// <summary>The test ends when <c>Llr</c> reaches minus <c>Limit</c>, or <c>PassLimit</c>.</summary>
internal sealed record SprtDocument(double Elo0, double Elo1, double Llr, double Limit, SprtDecision Decision)
{
    /// <summary>It is the same as the other, except in an improvement.</summary>
    public double PassLimit { get; init; } = Limit;
}

/// <summary>A sequential test passes or fails; a fixed budget shows one side to be stronger or weaker.</summary>
internal enum Verdict
{
    Pending,
    Passed,
    Failed,
    Stronger,
    Weaker,
    Inconclusive,
}
