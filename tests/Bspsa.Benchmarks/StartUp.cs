using Bspsa.Cli;
using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Planning.Settings;
using Bspsa.Storage;

namespace Bspsa.Benchmarks;

/// <summary>How soon one bspsa answers, beside another.</summary>
internal static class StartUp
{
    public static readonly Setting New = new("new", "PATH", "The bspsa to measure, such as a release archive's");
    private static readonly Setting Old = new("old", "PATH", "The bspsa to measure it against");

    public static readonly CommandDefinition Definition = new(
        "start", "status, export and a tune's first pair", [], null, [New, Old, Bench.Repeats], invocation =>
            Task.FromResult(Run(invocation.Flags)));

    private static ExitCode Run(GivenSettings flags)
    {
        var newer = flags.Path(New);
        var older = flags.Path(Old);
        var repeats = Bench.RepeatsOf(flags);
        flags.ThrowIfAnyProblem();
        string[] programs = [newer ?? Bench.Bspsa, older ?? throw new InputException("give --old PATH")];
        using var bench = new Bench();
        File.WriteAllText(bench.PathOf("params.csv"), ParameterFile.Write(Bench.Parameters(30)));
        string[] judged = ["--judge", $"\"{Bench.TestEngine}\" judge", "--params", "params.csv", "--pairs", "2000"];
        foreach (var (side, program) in programs.Index())
        {
            bench.Run([program, "tune", "--name", "t", "--data", $"{side}", .. judged]);
            bench.Run([program, "tune", "--name", "u", "--data", $"{side}", .. judged]);

            // As if it had been stopped halfway between two snapshots.
            using var store = SqliteDatabase.Find(bench.PathOf($"{side}"))!;
            foreach (var table in new[] { "bspsa_journal", "bspsa_snapshots" })
            {
                store.Query($"DELETE FROM {table} WHERE persistence_id = 'u' AND sequence_number > 1900", _ => true);
            }
        }

        double FirstPair(int side, params string[] player)
        {
            var folder = bench.PathOf($"{Guid.NewGuid()}");
            var begun = DateTime.UtcNow;
            bench.Run([programs[side], "tune", "--data", folder, .. player, "--pairs", "1"]);
            using var store = SqliteDatabase.Find(folder)!;
            var written = store.Query(
                "SELECT created FROM bspsa_journal WHERE manifest = 'pair-played'", row => row.GetInt64(0));
            return TimeSpan.FromTicks(written[0] - begun.Ticks).TotalSeconds;
        }

        string[] engine = ["--engine", "stockfish", "--option", "Hash=1", "--param", "Slow Mover", "--depth", "1"];
        (string Name, Func<int, double> Seconds)[] tasks =
        [
            ("status", side => bench.Run(programs[side], "status", "t", "--data", $"{side}").Seconds),
            ("export", side => bench.Run(programs[side], "export", "t", "--data", $"{side}").Seconds),
            ("status, unfinished", side => bench.Run(programs[side], "status", "u", "--data", $"{side}").Seconds),
            ("the first pair of a judge", side => FirstPair(side, judged[..^2])),
            ("the first pair of Stockfish", side => FirstPair(side, engine)),
            ("the same with --no-check", side => FirstPair(side, [.. engine, "--no-check"])),
        ];
        Bench.Print([" ", "new, s", "old, s", "ratio"], tasks.Select(task =>
        {
            var times = Enumerable.Range(0, repeats).Select(_ => (New: task.Seconds(0), Old: task.Seconds(1))).ToList();
            var now = Bench.Median(times.Select(time => time.New));
            var was = Bench.Median(times.Select(time => time.Old));
            return new[] { task.Name, $"{now:0.00}", $"{was:0.00}", $"{now / was:0.00}" };
        }));
        return ExitCode.Done;
    }
}
