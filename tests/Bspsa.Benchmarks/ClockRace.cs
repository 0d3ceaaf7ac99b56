using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>Games lost on time at 1+0.01, with every core busy.</summary>
internal static class ClockRace
{
    private const string Control = "1+0.01";

    public static readonly CommandDefinition Definition = new(
        "clock",
        "Time losses beside fastchess",
        [],
        null,
        [Racers.Peer, Keys.Engine, Racers.Games, Keys.Concurrency, Bench.Repeats],
        invocation => Task.FromResult(Run(invocation.Flags)));

    private static ExitCode Run(GivenSettings flags)
    {
        var games = flags.Whole(Racers.Games, 2, 1_000_000) ?? 334;
        var repeats = Bench.RepeatsOf(flags);
        var concurrency = flags.Whole(Keys.Concurrency, 1, 1000) ?? Environment.ProcessorCount;
        flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        var racers = new Racers(bench, flags, games / 2, concurrency);
        var laps = Racers.Alternate(
            repeats,
            [("fastchess", () => racers.Fastchess("tc", Control)), ("bspsa match", () => racers.Match("tc", Control))]);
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
