using Bspsa.Builds.Numbers;
using Bspsa.Cli;
using Bspsa.Formats.Parameters;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>How well and how fast <c>--numbers</c> finds what authors tune.</summary>
internal static class FindingNumbers
{
    private const int ShortLines = 10_000;
    private const int Growth = 4;

    /// <summary>Ten lines. Each copy gets its own names in place of the <c>$</c>.</summary>
    private const string Function = """
        static const int margin$[4] = {0, 110, 230, 370};
        int search$(Node *n, int depth, int alpha, int beta) {
            if (n->fifty >= 100 || (n->nodes & 2047) == 0) return 0;
            if (depth <= 3 && n->eval + margin$[depth] < alpha) return alpha;
            if (depth <= 8 && n->eval - 75 * depth >= beta) return n->eval;
            int r = (570 + 83 * depth) / 1024 + ((n - 2)->eval > n->eval);
            for (Move *m = n->moves; m < n->end; m++)
                alpha = max(alpha, -search$(n + 1, depth - r, -beta, -alpha));
            return alpha;
        }

        """;

    private static readonly Setting Commits =
        new("commit", "FOLDER@COMMIT", "A repository, and a commit of it that tuned numbers") { IsRepeatable = true };

    private static readonly Setting Misses = new("misses", null, "Show each changed number that was left, and why");

    public static readonly CommandDefinition Recall = new(
        "finding", "How many of the numbers that tuning commits changed are found", [], null, [Commits, Misses],
        invocation => Task.FromResult(MeasureRecall(invocation.Flags)));

    public static readonly CommandDefinition Speed = new(
        "finding-speed", "The time to find numbers, and how it grows", [], null, [Bench.Repeats],
        invocation => Task.FromResult(MeasureSpeed(invocation.Flags)));

    /// <summary>
    /// The finder gets the whole of each file in which the commit changed a number. Twins count apart.
    /// </summary>
    private static ExitCode MeasureRecall(GivenSettings flags)
    {
        var showsMisses = flags.Switch(Misses);
        if (!flags.Has(Commits) || flags.All(Commits).Any(given => !given.Text.Contains('@')))
        {
            flags.Complain("give each tuning commit as --commit FOLDER@COMMIT");
        }

        flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        var scores = flags.All(Commits).Select(given => ScoreOf(given.Text, bench.Folder, showsMisses)).ToList();
        scores.Add(new Score(
            "all", scores.Sum(one => one.Changed), scores.Sum(one => one.Found), scores.Sum(one => one.Listed)));
        Bench.Print(
            ["commit", "changed", "found", "share", "listed", "listed for each changed"],
            scores.Select(one => new[]
            {
                one.Commit, $"{one.Changed}", $"{one.Found}", $"{100.0 * one.Found / one.Changed:0.0}%",
                $"{one.Listed}", $"{(double)one.Listed / one.Changed:0.00}",
            }));
        return ExitCode.Done;
    }

    private static Score ScoreOf(string given, string scratch, bool showsMisses)
    {
        var at = given.LastIndexOf('@');
        var commit = new TuningCommit(given[..at], given[(at + 1)..], scratch);
        var files = commit.Changed.Select(site => new NumberSelection(site.Path)).Distinct().ToList();
        var survey = NumberFinder.Find(commit.Parent, files);
        (string, int?) Number(NumberSite site) =>
            (site.Path, SiteLiterals.TokenAt(commit.Parent.Read(site.Path), site));
        var listed = survey.Found.SelectMany(number => number.Sites).Select(Number).ToHashSet();
        var missed = commit.Changed.FindAll(site => !listed.Contains(Number(site)));
        if (showsMisses)
        {
            var left = survey.Left.ToLookup(number => Number(number.Site));
            foreach (var number in missed.SelectMany(site => left[Number(site)]))
            {
                Console.WriteLine($"{given}: {number.Site}: {number.Text} is {number.Why}");
            }
        }

        return new Score(given, commit.Changed.Count, commit.Changed.Count - missed.Count, listed.Count);
    }

    private static ExitCode MeasureSpeed(GivenSettings flags)
    {
        var repeats = Bench.RepeatsOf(flags);
        flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        var first = SecondsToFind(bench, ShortLines);
        var runs = Enumerable.Range(0, repeats)
            .Select(_ => (Short: SecondsToFind(bench, ShortLines), Long: SecondsToFind(bench, Growth * ShortLines)))
            .ToList();
        Console.WriteLine($"{ShortLines} lines take {first:0.00} s of processor time in a new process");
        Console.WriteLine($"and then {Bench.Summary(runs.Select(run => run.Short), "0.00")} s");
        var ratios = runs.Select(run => run.Long / run.Short);
        Console.WriteLine($"{Growth} times the lines take {Bench.Summary(ratios, "0.0")} times as long");
        return ExitCode.Done;
    }

    /// <summary>Processor time, which a busy machine does not stretch. The compiler's threads count too.</summary>
    private static double SecondsToFind(Bench bench, int lines)
    {
        var copies = Enumerable.Range(0, lines / Function.AsSpan().Count('\n'));
        var source = string.Concat(copies.Select(copy => Function.Replace("$", $"{copy}")));
        File.WriteAllText(bench.PathOf("search.c"), source);
        var before = Environment.CpuUsage.TotalTime;
        NumberFinder.Find(SourceTree.OfFolder(bench.Folder), [new NumberSelection("search.c")]);
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    private sealed record Score(string Commit, int Changed, int Found, int Listed);
}
