using System.Globalization;
using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Reports.Improving;

namespace Bspsa.Cli.Display;

/// <summary>A tune's status in words.</summary>
internal static class StatusText
{
    public static readonly Setting All = new("all", null, "Show every parameter, and not only those that earned most");

    /// <summary>The stored name of a verification, or of an improvement's test, is for machines.</summary>
    public static string Called(string name) => TuneSpec.HeadOf(name) switch
    {
        var tune when JobTest.IsLonger(name) => $"{tune}'s longer test",
        var tune when JobTest.IsOne(name) => $"{tune}'s test",
        var tune when tune != name => $"{tune}'s verification",
        _ => name,
    };

    public static string Title(StatusDocument status) =>
        ($"{Called(status.Name)}: {status.State}, {Kind(status)}{Commits(status.Source, status.BaseSource)}, "
            + Progress(status)).TrimEnd(',', ' ');

    public static IEnumerable<string> Lines(StatusDocument status, GivenSettings settings) =>
    [
        Title(status),
        .. status.Source?.Subject is { } subject ? new[] { $"commit: {subject}" } : [],
        .. status.Build is null ? [] : new[] { status.Build.Text },
        .. status.Reason is null ? [] : new[] { status.Reason },
        .. status.Verification is { } verification ? MatchText.Lines(verification, "verification") : [],
        .. status.CommitTest is { } tested ? new[] { CommitTest(tested) } : [],
        .. status.Pairs.Total == 0 ? [] : Details(status, settings.Switch(All)),
        .. Remarks(status.Notes, status.Warnings.Where(warning => !StandsBesideVerdict(warning, status))),
        .. status.Contributors.Where(machine => machine.StandsOut is not null).Select(Outlier),
        .. status.FaultReports.Select(Report),
        .. status.Match is { Block: not null } test ? MatchText.Ending(test, isJudged: true) : [],
        .. status.Improvement is { } job ? ImprovementText.Lines(job) : [],
        .. status.Workers.Count == 0 ? [] : Workers(status.Workers),
        .. status.Workers.Where(worker => worker.Reason?.Contains('\n') == true).DistinctBy(worker => worker.Reason)
            .Select(worker => $"{worker.Name}: {worker.Reason}"),
    ];

    /// <summary>To follow what they are of.</summary>
    public static string Commits(SourceDocument? source, SourceDocument? other) =>
        (source is null ? "" : $" at {Recipes.Label(source.Commit)}{(source.IsTuned ? " with the tuned values" : "")}")
        + (other is null ? "" : $" against {Recipes.Label(other.Commit)}");

    public static IEnumerable<string> Remarks(IEnumerable<string> notes, IEnumerable<string> warnings) =>
        [.. notes.Select(note => $"note: {note}"), .. warnings.Select(warning => $"warning: {warning}")];

    public static IEnumerable<string> List(IEnumerable<StatusDocument> tunes) => TextTable.Lines(
        ["name ", "begun ", "state ", "method ", "progress ", "result ", "commit "],
        [
            .. tunes.Select(tune => new[]
            {
                tune.Name, $"{tune.Created?.ToLocalTime():yyyy-MM-dd HH:mm}", tune.State, Kind(tune), Progress(tune),
                Result(tune),
                tune.Source?.Subject is { Length: > 50 } subject ? $"{subject[..49]}…" : tune.Source?.Subject ?? "",
            }),
        ]);

    /// <summary>What has been measured so far, or else what is expected.</summary>
    public static string Result(StatusDocument tune) =>
        BareResult(tune) is [_, ..] result ? $"{result}{(tune.Doubts.Any() ? ", in doubt" : "")}" : "";

    private static bool StandsBesideVerdict(string warning, StatusDocument status) =>
        (status.Verification ?? status.Match)?.Warnings
            .Any(doubt => warning.EndsWith(doubt, StringComparison.Ordinal)) == true;

    private static string BareResult(StatusDocument tune) => (tune.Verification ?? tune.Match) switch
    {
        _ when tune.Improvement is { } job && ImprovementText.Result(job) is { } result => result,

        // A tune can go on after it is verified, and its verification is named after the pairs that it had.
        { } match when Words.Elo(match) is { } elo && (tune.Verification is null
            || $"{match.Name}:".StartsWith($"{tune.Name}@{tune.Pairs.Done}:", StringComparison.Ordinal)) =>
            $"{elo} Elo" + (match.Sprt is { } sprt ? $", LLR {sprt.Llr:0.00}" : "")
            + (match.Verdict == Verdict.Pending ? "" : $", {match.Verdict}".ToLowerInvariant()),
        _ when tune.HasFoundNothing => "nothing found",
        _ => tune.Gain is { } gain ? $"{Words.Signed(gain.Value)} Elo expected" : "",
    };

    public static string Progress(StatusDocument status)
    {
        var (done, total) = status.Pairs;

        // A sequential test's budget is only a cap, and the pairs of a budget of time are a guess.
        var isOpenEnded = status.Match?.Sprt is not null;
        var pairs = status switch
        {
            { Improvement: { } job } => ImprovementText.Progress(job, done),
            _ when isOpenEnded || status.Hours is not null => $"{done} pairs",
            _ => $"{done}/{total} pairs ({100 * done / Math.Max(1, total)}%)",
        };
        if (status.IsUnattended)
        {
            return $"{pairs}, and no machine is playing it";
        }

        if (status is not { PairsPerSecond: { } rate, SecondsLeft: > 0 and { } left })
        {
            return total == 0 ? "" : pairs;
        }

        var speed = status.Player == "judge" ? $"{Significant(rate)} pairs/s" : $"{Significant(2 * rate)} games/s";
        return $"{pairs}, {speed}, {(isOpenEnded ? "about " : "")}{Words.Duration(left)} left";
    }

    /// <summary>What has been found so far, the answer first.</summary>
    public static IEnumerable<string> Details(StatusDocument status, bool isWhole) =>
    [
        .. status is { Gain: { } gain and not { Low: 0, High: 0 }, HasFoundNothing: false } ? new[] { Gain(gain) } : [],
        .. status.Answer is { } answer ? Findings(status, answer, isWhole) : [],
        .. status.Calibration is [] ? [] : FindingsTable.Lines(status.Calibration),
        status.Match is { } match ? MatchText.Figures(match) : $"results: {Results(status.Pentanomial)}",
        .. Faults(status.Faults),
    ];

    /// <summary>The findings in a few words, for a line of progress.</summary>
    public static string Brief(StatusDocument status) =>
        (status.Improvement?.LongerTest ?? status.Improvement?.Test ?? status.Match) is { } match
            ? MatchText.Figures(match)
        : status.HasFoundNothing || status.Gain is { Low: 0, High: 0 } ? "nothing found yet"
        : status.Gain is { } gain ? Gain(gain)
        : string.Join(
            ", ", status.Answer?.Leaders.Take(4).Select(i => FindingsTable.Brief(status.Parameters[i])) ?? []);

    public static string Results(long[] pentanomial) => $"[{string.Join(", ", pentanomial)}]";

    public static IEnumerable<string> Faults(FaultDocument faults) =>
        faults.ByKind().Where(kind => kind.Count > 0).Select(kind => $"{kind.Name} {kind.Count}")
            .ToList() is [_, ..] counts
            ? [$"faults: {string.Join(", ", counts)}"]
            : [];

    /// <summary>With two or three significant digits, and no exponent.</summary>
    public static string Significant(double value) =>
        Fixed(value, value == 0 ? 0 : (int)Math.Clamp(2 - Math.Floor(Math.Log10(Math.Abs(value))), 0, 15));

    private static string Kind(StatusDocument status) => status.Improvement is null ? status.Method : "improve";

    private static string CommitTest(MatchDocument test) =>
        $"its commit's test, {test.Name}: {$"{test.Verdict}".ToLowerInvariant()}, {MatchText.Figures(test)}";

    private static string Outlier(ContributorDocument machine) =>
        $"warning: the {machine.StandsOut} of the worker '{machine.Name}' stand out: " + (machine.StandsOut == "faults"
            ? $"{machine.FaultyPairs} of its {machine.Pairs} pairs had one"
            : $"{Results(machine.Pentanomial)}, a residual of {machine.Residual:0.0}");

    private static string Report(FaultReportDocument fault) =>
        $"the first {(fault.Forfeit ? "forfeit" : "fault")} of its kind, in pair {fault.Pair}: {fault.Report}";

    private static IEnumerable<string> Workers(IEnumerable<WorkerDocument> workers) => TextTable.Lines(
        ["worker ", "invite ", "state ", "playing", "pairs", "pairs/s", " "],
        [
            .. workers.Select(worker => new[]
            {
                worker.Name, worker.Invite ?? "", worker.State, $"{worker.Playing}", $"{worker.Pairs}",
                worker.PairsPerSecond is { } rate ? Significant(rate) : "",
                worker.Reason?.Split('\n')[0] ?? worker.Build?.Text ?? Faults(worker.Faults).SingleOrDefault(""),
            }),
        ]);

    private static IEnumerable<string> Findings(StatusDocument status, Advice answer, bool isWhole) =>
    [
        .. answer.Next is null ? [] : new[] { $"next: {answer.Next}" },
        .. FindingsTable.Lines(isWhole ? status.Parameters : answer.Leaders.Select(i => status.Parameters[i])),
        .. isWhole || answer.Rest is null ? [] : new[] { $"{answer.Rest}; `status --all` shows them" },
        .. answer.Outlook,
    ];

    private static string Gain(Estimate gain) =>
        $"expected gain {Words.Signed(gain.Value)} Elo (95%: {Words.Signed(gain.Low)} to {Words.Signed(gain.High)})";

    public static string Fixed(double value, int decimals) =>
        value.ToString($"F{decimals}", CultureInfo.InvariantCulture);
}
