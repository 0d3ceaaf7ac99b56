using Bspsa.Core.Statistics;
using Bspsa.Tunes;

namespace Bspsa.Reports.Documents;

/// <summary>The test ends when <c>Llr</c> reaches minus <c>Limit</c>, or <c>PassLimit</c>.</summary>
internal sealed record SprtDocument(double Elo0, double Elo1, double Llr, double Limit, SprtDecision Decision)
{
    /// <summary>It is the same as the other, except in an improvement.</summary>
    public double PassLimit { get; init; } = Limit;

    /// <summary>A decided test whose LLR is short of its limit would look like a mistake without this.</summary>
    public string? Note => Decision switch
    {
        SprtDecision.AcceptH1 when Llr < PassLimit => FellBackFrom(PassLimit),
        SprtDecision.AcceptH0 when Llr > -Limit => FellBackFrom(-Limit),
        _ => null,
    };

    /// <summary>Null if the match is no sequential test.</summary>
    public static SprtDocument? Of(TuneStatus status, MatchResult match)
    {
        if (status.Spec.Comparison.Sprt is not { } sprt)
        {
            return null;
        }

        var decision = match.Decision ?? SprtDecision.Continue;
        return new SprtDocument(sprt.Elo0, sprt.Elo1, match.Llr ?? 0, SprtBounds.LlrLimit, decision)
        {
            PassLimit = sprt.ToBounds().PassLimit,
        };
    }

    private static string FellBackFrom(double limit) =>
        $"the LLR reached {limit:0.00}, and then pairs that were still in play moved it back";
}
