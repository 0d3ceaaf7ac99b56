using System.Diagnostics;
using Bspsa.Core;

namespace Bspsa.Matches.Checking;

/// <summary>How the engine searches at its start values, which every other trial is compared with.</summary>
/// <param name="Levels">From the shallowest.</param>
/// <param name="IsDeterministic">Whether new processes repeat each other.</param>
/// <param name="Forgets">Whether <c>ucinewgame</c> makes a process repeat itself too.</param>
internal sealed record Baseline(IReadOnlyList<Level> Levels, bool IsDeterministic, bool Forgets)
{
    private const int Deepest = 20;

    // Far beyond what a busy machine, or a value that only makes the search larger, would explain.
    private const int TimesAsLong = 5;
    private static readonly TimeSpan AnswerAllowance = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan SearchAllowance = TimeSpan.FromSeconds(0.25);

    /// <summary>Deep enough for most of a search to count, and quick enough to be run for every parameter.</summary>
    public Level Usual => Levels[Math.Min(1, Levels.Count - 1)];

    /// <exception cref="InputException">The engine fails at its start values.</exception>
    public static Baseline Measure(Subject subject, CheckEffort effort, CancellationToken cancellation)
    {
        var limit = effort.IsThorough ? subject.Rules.Timeout : Shorter(subject.Rules.Timeout, 3 * effort.BeforeAHang);
        using var climber = new EngineRun(subject, cancellation);
        var depths = Depths(subject, effort, depth => Search(climber, subject, depth, limit));
        var each = depths.ConvertAll(depth => At(depth, subject, limit, cancellation));
        return new Baseline(
            [.. each.SelectMany(one => one.Levels)],
            each.TrueForAll(one => one.IsDeterministic),
            each.TrueForAll(one => one.Forgets));
    }

    /// <summary>The one level that is as deep as the games search, however long that takes.</summary>
    /// <exception cref="InputException">The engine fails at its start values.</exception>
    public static Baseline AsTheGames(Subject subject, CancellationToken cancellation)
    {
        var depths = GameDepth.Measure(subject, cancellation);
        return At(depths.Order().ElementAt(depths.Length / 2), subject, subject.Rules.Timeout, cancellation);
    }

    public static TimeSpan Shorter(TimeSpan one, TimeSpan other) => one < other ? one : other;

    private static Baseline At(int depth, Subject subject, TimeSpan limit, CancellationToken cancellation)
    {
        using var first = new EngineRun(subject, cancellation);
        using var second = new EngineRun(subject, cancellation);
        var clock = Stopwatch.StartNew();
        var outcome = Search(first, subject, depth, limit);
        var answer = Shorter(limit, AnswerAllowance + (TimesAsLong * clock.Elapsed));
        var search = Shorter(limit, SearchAllowance + (TimesAsLong * outcome.Time));
        var onNewProcess = Search(second, subject, depth, limit);
        var afterNewGame = Search(second, subject, depth, limit);
        var level = new Level(depth, outcome, new Patience(search, answer));
        return new Baseline([level], IsDeterministic: onNewProcess == outcome, Forgets: afterNewGame == outcome);
    }

    private static Outcome Search(EngineRun run, Subject subject, int depth, TimeSpan limit)
    {
        var outcome = run.Search(subject.With([]), depth, new Patience(limit, limit));
        return outcome.WasStopped
            ? throw new InputException(
                $"the engine did not end a search to depth {depth} in {limit.TotalSeconds:0.###} s")
            : outcome.RequireComplete();
    }

    /// <summary>The first depth that takes each of the times, but none that the tune's own limit rules out.</summary>
    private static List<int> Depths(Subject subject, CheckEffort effort, Func<int, Outcome> search)
    {
        var limit = subject.Rules.Limit;
        List<int> depths = [];

        // A process's first search is slow for other reasons than its depth.
        search(1);
        var reached = 0;
        for (var depth = 1; reached < effort.SearchTimes.Count; depth++)
        {
            var outcome = search(depth);
            var isLast = depth >= Math.Min(limit.Depth ?? Deepest, Deepest)
                || outcome.Answers.All(answer => answer.Info.Nodes >= limit.Nodes);
            var passed = isLast ? effort.SearchTimes.Count : effort.SearchTimes.Count(time => outcome.Time >= time);
            if (passed > reached)
            {
                depths.Add(depth);
                reached = passed;
            }
        }

        return depths;
    }
}

/// <summary>A depth, with what the start values give at it.</summary>
internal sealed record Level(int Depth, Outcome Expected, Patience Patience);
