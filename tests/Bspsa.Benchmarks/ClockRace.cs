using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>Games lost on time at 1+0.01, with every core busy.</summary>
internal static class ClockRace
{
    public static readonly CommandDefinition Definition = new(
        "clock",
        "Time losses beside fastchess",
        [],
        null,
        [Racers.Peer, Keys.Engine, Racers.Games, Keys.Concurrency, Bench.Repeats],
        invocation => Task.FromResult(Run(invocation.Flags)));

    private static ExitCode Run(GivenSettings flags)
    {
        var (games, repeats) = (flags.Whole(Racers.Games, 2, 1_000_000) ?? 334, Bench.RepeatsOf(flags));
        var concurrency = flags.Whole(Keys.Concurrency, 1, 1000) ?? Environment.ProcessorCount;
        flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        var racers = new Racers(bench, flags, games / 2, concurrency);
        var laps = Enumerable.Range(0, repeats)
            .SelectMany(_ => new[]
            {
                ("fastchess", racers.Fastchess("tc", "1+0.01")), ("bspsa match", racers.Match("tc", "1+0.01")),
            })
            .ToLookup(lap => lap.Item1, lap => lap.Item2);
        Bench.Print(
            ["runner ", "games", "lost on time", "in each repeat"],
            laps.Select(runner => new[]
            {
                runner.Key, $"{runner.Sum(lap => lap.Games)}", $"{runner.Sum(lap => lap.TimeLosses)}",
                string.Join(", ", runner.Select(lap => lap.TimeLosses)),
            }));
        return ExitCode.Done;
    }
}
