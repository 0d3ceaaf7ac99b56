using Bspsa.Core.Statistics;
using Bspsa.Reports;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli.Display;

/// <summary>An improvement in words.</summary>
internal static class ImprovementText
{
    public static IEnumerable<string> Plan(ImprovementDocument job) => job.Plan.Select(line => $"plan: {line}");

    /// <summary>Its plan while there is no verdict, and then what came of it.</summary>
    public static IEnumerable<string> Lines(ImprovementDocument job) =>
    [
        .. job.Verdict == Verdict.Pending ? Plan(job) : [],
        .. job.Lines is [] ? [] : Diff(job.Lines).Prepend(""),
        .. job.Proved.Select(line => $"proved: {line}"),
        .. job.Unproved.Select(line => $"could not prove everything: {line}"),
        .. job.Test?.Block?.Prepend("") ?? [],
        .. job.LongerTest?.Block?.Prepend("") ?? [],
        .. job.Verdict == Verdict.Pending ? [] : job.Outcome.Prepend($"\nverdict: {Word(job.Verdict)}"),
        .. job.Patch is null ? [] : new[] { $"The patch is saved as {job.Patch}." },
    ];

    public static string Progress(ImprovementDocument job, long tunedPairs) => job.Step switch
    {
        "tuning" => $"tuning, {tunedPairs} pairs",
        "testing" => $"testing, {job.Test?.Pairs.Done ?? 0} pairs",
        "confirming" => $"confirming, {job.LongerTest?.Pairs.Done ?? 0} pairs",
        "done" => Words.Duration(job.SecondsSpent),
        _ => job.Step,
    };

    /// <summary>Null until it has been tested, or has a verdict without.</summary>
    public static string? Result(ImprovementDocument job)
    {
        var elo = job.Test is { } test && Words.Elo(test) is { } figure ? $"{figure} Elo" : null;
        var verdict = job.Verdict == Verdict.Pending ? null : Word(job.Verdict);
        return (elo ?? verdict) is null ? null : string.Join(", ", new[] { elo, verdict, job.Branch }.OfType<string>());
    }

    private static string Word(Verdict verdict) => $"{verdict}".ToLowerInvariant();

    private static IEnumerable<string> Diff(IEnumerable<LineDocument> lines)
    {
        foreach (var file in lines.GroupBy(line => line.Path))
        {
            yield return $"--- a/{file.Key}\n+++ b/{file.Key}";
            foreach (var line in file)
            {
                var worth = line.Elo is { } elo ? $" {Words.Signed(elo)} Elo" : " best guess";
                yield return $"@@ -{line.Number} +{line.Number} @@{worth}\n-{line.Before}\n+{line.After}";
            }
        }
    }
}
