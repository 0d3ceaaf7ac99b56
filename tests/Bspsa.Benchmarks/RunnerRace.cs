using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>Games a second, start-up included, and the runner's own CPU a ply.</summary>
internal static class RunnerRace
{
    private static readonly Setting NoTune = new("no-tune", null, "Leave out the journalled tune");

    public static readonly CommandDefinition Definition = new(
        "race",
        "match and tune beside fastchess, at --depth (default 1) or --nodes",
        [],
        null,
        [Racers.Peer, Keys.Engine, Keys.Depth, Keys.Nodes, Racers.Games, Bench.Repeats, NoTune],
        invocation => Task.FromResult(Run(invocation.Flags)));

    private static ExitCode Run(GivenSettings flags)
    {
        var (limit, value) = flags.Text(Keys.Nodes) is { } nodes
            ? ("nodes", nodes)
            : ("depth", flags.Text(Keys.Depth) ?? "1");
        var (games, repeats) = (flags.Whole(Racers.Games, 2, 1_000_000) ?? 2000, Bench.RepeatsOf(flags));
        flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        var racers = new Racers(bench, flags, games / 2, Environment.ProcessorCount);
        (string Name, Func<string, string, Lap> Run, List<Lap> Laps)[] runners =
        [
            ("fastchess", racers.Fastchess, []),
            ("bspsa match", racers.Match, []),
            .. flags.Switch(NoTune)
                ? []
                : new (string, Func<string, string, Lap>, List<Lap>)[] { ("bspsa tune", racers.Tune, []) },
        ];
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            foreach (var runner in repeat % 2 == 0 ? runners : Enumerable.Reverse(runners))
            {
                runner.Laps.Add(runner.Run(limit, value));
            }
        }

        static double Rate(Lap lap) => lap.Games / lap.Cost.Seconds;
        static double Pace(Lap lap) => lap.Cost.Seconds / lap.Plies;
        Bench.Print(
            ["runner ", "plies", "games/s", "times fastchess's", "time a ply, to match's", "own CPU a ply, µs"],
            runners.Select(runner => new[]
            {
                runner.Name,
                $"{runner.Laps[0].Plies}",
                Bench.Summary(runner.Laps.Select(Rate), "0.00"),
                Bench.Summary(runner.Laps.Zip(runners[0].Laps, (lap, peer) => Rate(lap) / Rate(peer)), "0.000"),
                Bench.Summary(runner.Laps.Zip(runners[1].Laps, (lap, match) => Pace(lap) / Pace(match)), "0.000"),
                Bench.Summary(runner.Laps.Select(lap => 1e6 * lap.Cost.OwnCpu / lap.Plies), "0.0"),
            }));
        return ExitCode.Done;
    }
}
