using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>Games a second, start-up included, and the runner's own CPU a ply.</summary>
internal static class RunnerRace
{
    private const string Peer = "fastchess";

    private static readonly Setting Affinity = new("affinity", null, "Also run fastchess with -use-affinity");

    public static readonly CommandDefinition Definition = new(
        "race",
        "match and tune beside fastchess, at --depth (default 1) or --nodes",
        [],
        null,
        [Racers.Peer, StartUp.New, Keys.Engine, Keys.Depth, Keys.Nodes, Racers.Games, Bench.Repeats, Affinity],
        invocation => Task.FromResult(Run(invocation.Flags)));

    private static ExitCode Run(GivenSettings flags)
    {
        var (limit, value) = flags.Text(Keys.Nodes) is { } nodes
            ? ("nodes", nodes)
            : ("depth", flags.Text(Keys.Depth) ?? "1");
        var games = flags.Whole(Racers.Games, 2, 1_000_000) ?? 2000;
        var repeats = Bench.RepeatsOf(flags);
        flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        var racers = new Racers(bench, flags, games / 2, Environment.ProcessorCount);
        List<(string, Func<Lap>)> runners =
        [
            (Peer, () => racers.Fastchess(limit, value)),
            ("bspsa match", () => racers.Match(limit, value)),
            ("bspsa tune", () => racers.Tune(limit, value)),
        ];
        if (flags.Switch(Affinity))
        {
            runners.Add(($"{Peer} -use-affinity", () => racers.Fastchess(limit, value, "-use-affinity")));
        }

        var laps = Racers.Alternate(repeats, runners);

        static double Rate(Lap lap) => lap.Games / lap.Cost.Seconds;
        Bench.Print(
            [
                "runner ", "plies", "games/s", "times fastchess's", "own CPU a ply, µs",
                "engines' share, %",
            ],
            laps.Select(runner => new[]
            {
                runner.Key,
                $"{runner.First().Plies}",
                Bench.Summary(runner.Select(Rate), "0.00"),
                $"{Bench.Median(runner.Select(Rate)) / Bench.Median(laps[Peer].Select(Rate)):0.00}",
                Bench.Summary(runner.Select(lap => 1e6 * lap.Cost.OwnCpu / lap.Plies), "0.0"),
                Bench.Summary(runner.Select(lap => 100 * lap.Cost.ChildrensShare), "0.0"),
            }));
        return ExitCode.Done;
    }
}
