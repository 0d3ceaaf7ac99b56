using Bspsa.Web.Api.Documents;

namespace Bspsa.Cli.Display;

/// <summary>A match or a verification in words.</summary>
internal static class MatchText
{
    public static IEnumerable<string> Lines(MatchDocument match, string title) =>
    [
        $"{title}: {match.State}, {match.Pairs.Done} pairs, {Figures(match)}",
        .. StatusText.Faults(match.Faults),
        .. title == "verification" && match.Verdict != Verdict.Pending ? new[] { $"verdict: {Conclusion(match)}" } : [],
    ];

    public static string Figures(MatchDocument match) =>
        $"Elo {StatusText.Signed(match.Elo)} ± {match.Elo95:0.0} (95%), LOS {100 * match.Los:0.0}%, "
        + (match.Sprt is { } sprt ? $"LLR {sprt.Llr:0.00} of ±{sprt.Limit:0.00} for [{sprt.Elo0}, {sprt.Elo1}], " : "")
        + $"results {StatusText.Results(match.Pentanomial)}";

    private static string Conclusion(MatchDocument match) => match switch
    {
        { Verdict: Verdict.Stronger } or { Verdict: Verdict.Passed, Sprt.Elo0: >= 0 } =>
            "the tuned values are stronger. Use them.",
        { Verdict: Verdict.Passed, Sprt: { } sprt } => $"the tuned values lose less than {-sprt.Elo0} normalised Elo.",
        { Verdict: Verdict.Failed, Sprt: { } sprt } =>
            $"the tuned values do not gain {sprt.Elo1} normalised Elo. Keep the start values, or tune for longer.",
        { Verdict: Verdict.Weaker } => "the tuned values are weaker. Keep the start values.",
        { Sprt: { } sprt } =>
            $"inconclusive: the test ran out of pairs. `bspsa verify --sprt {sprt.Elo0},{sprt.Elo1}` goes on with it.",
        _ =>
            "inconclusive: these games cannot tell the tuned values from the start values. Play more with "
            + "--pairs or --sprt.",
    };
}
