using Bspsa.Core.Statistics;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli.Display;

/// <summary>A match, a verification or a test in words.</summary>
internal static class MatchText
{
    public static IEnumerable<string> Lines(MatchDocument match, string title) =>
    [
        $"{title}: {match.State}, {match.Pairs.Done} pairs, {Figures(match)}",
        .. StatusText.Faults(match.Faults),
        .. Ending(match, isJudged: title == "verification" || match.Block is not null),
    ];

    /// <summary>For a test that another is to follow. As JSON, it is printed within that one.</summary>
    public static void SayFirst(MatchDocument test, GivenSettings settings)
    {
        if (!settings.Switch(Terminal.JsonFlag))
        {
            Console.WriteLine($"{string.Join('\n', Lines(test, "test"))}\n");
        }
    }

    /// <summary>The verdict, what puts it in doubt, and a test's block.</summary>
    public static IEnumerable<string> Ending(MatchDocument match, bool isJudged)
    {
        List<string> lines = [];
        if (isJudged && match.Verdict != Verdict.Pending)
        {
            lines.Add($"verdict: {(match.Block is null ? Conclusion(match) : TestConclusion(match))}");
        }

        // A block has the note as a line of its own.
        string[] notes = match is { Block: null, Sprt.Note: { } note } ? [note] : [];
        lines.AddRange(StatusText.Remarks(notes, match.Warnings));
        if (match.Block is { } block)
        {
            lines.Add("");
            lines.AddRange(block);
        }

        return lines;
    }

    public static string Figures(MatchDocument match) =>
        (Interval(match) is { } interval ? $"{interval} (95%), " : "")
        + (match.Pairs.Done < MatchResult.LeastPairs ? "" : $"LOS {100 * match.Los:0.0}%, ")
        + (match.Sprt is { } sprt ? $"LLR {sprt.Llr:0.00} of {Limits(sprt)} for [{sprt.Elo0}, {sprt.Elo1}], " : "")
        + $"results {StatusText.Results(match.Pentanomial)}";

    private static string Limits(SprtDocument sprt) =>
        sprt.PassLimit == sprt.Limit ? $"±{sprt.Limit:0.00}" : $"({-sprt.Limit:0.00}, {sprt.PassLimit:0.00})";

    private static string? Interval(MatchDocument match) => Words.Elo(match) switch
    {
        null => null,
        var figure when match.IsMeasured => $"Elo {figure}",
        var limit => $"{limit} Elo",
    };

    private static string TestConclusion(MatchDocument match) => match switch
    {
        { Verdict: Verdict.Stronger } or { Verdict: Verdict.Passed, Sprt.Elo0: >= 0 } => "the new engine is stronger.",
        { Verdict: Verdict.Passed, Sprt: { } sprt } => $"the new engine loses less than {-sprt.Elo0} normalised Elo.",
        { Verdict: Verdict.Failed, Sprt: { } sprt } => $"the new engine does not gain {sprt.Elo1} normalised Elo.",
        { Verdict: Verdict.Weaker } => "the new engine is weaker.",
        _ => $"inconclusive: {Doubt(match, "the engines apart")}. A larger --pairs goes on with the test.",
    };

    private static string Conclusion(MatchDocument match) => match switch
    {
        { Verdict: Verdict.Stronger } or { Verdict: Verdict.Passed, Sprt.Elo0: >= 0 } =>
            "the tuned values are stronger. Use them.",
        { Verdict: Verdict.Passed, Sprt: { } sprt } => $"the tuned values lose less than {-sprt.Elo0} normalised Elo.",
        { Verdict: Verdict.Failed, Sprt: { } sprt } =>
            $"the tuned values do not gain {sprt.Elo1} normalised Elo. Keep the start values, or tune for longer.",
        { Verdict: Verdict.Weaker } => "the tuned values are weaker. Keep the start values.",
        { Sprt: { } sprt } =>
            $"inconclusive: {Doubt(match, "")}. `bspsa verify --sprt {sprt.Elo0},{sprt.Elo1}` goes on with it.",
        _ => $"inconclusive: {Doubt(match, "the tuned values from the start values")}. Play more with "
            + "--pairs or --sprt.",
    };

    /// <summary>Why there is no verdict, even beside a high LOS.</summary>
    private static string Doubt(MatchDocument match, string sides) => match switch
    {
        { Sprt: not null } => "the test ran out of pairs before its LLR reached a bound, and only that decides it",
        { Pairs.Done: < MatchResult.AmplePairs } =>
            $"so few pairs often favour a side by luck, and under {MatchResult.AmplePairs} pairs only a rout counts",
        _ => $"these games cannot tell {sides}, since the 95% interval holds 0",
    };
}
