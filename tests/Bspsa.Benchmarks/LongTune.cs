using Bspsa.Cli;
using Bspsa.Formats.Parameters;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>
/// What a million pairs cost: memory while they are played, and the time to resume and to answer afterwards.
/// </summary>
internal static class LongTune
{
    private const int Short = 10_000;

    public static readonly CommandDefinition Definition = new(
        "long", "A tune of a million pairs beside one of 10,000", [], null, [Keys.Pairs, Bench.Repeats], invocation =>
            Task.FromResult(Run(invocation.Flags)));

    private static ExitCode Run(GivenSettings flags)
    {
        var longer = flags.Whole(Keys.Pairs, Short + 1, 100_000_000) ?? 1_000_000;
        var repeats = Bench.RepeatsOf(flags);
        flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        File.WriteAllText(bench.PathOf("params.csv"), ParameterFile.Write(Bench.Parameters(30)));
        var judge = $"\"{Path.Combine(AppContext.BaseDirectory, "bspsa-test-engine")}\" judge";
        Measurement Tune(int size, int pairs, int concurrency) => bench.Run(
            Bench.Bspsa, "tune", "--name", "tune", "--data", $"{size}", "--judge", judge, "--params", "params.csv",
            "--pairs", $"{pairs}", "--concurrency", $"{concurrency}");
        Tune(Short, Short, concurrency: 32);
        var play = Tune(longer, longer, concurrency: 32);
        var tenths = play.Memory.Chunk((play.Memory.Count + 9) / 10).Select(samples => samples.Max() >> 20);
        Console.WriteLine(
            $"{longer} pairs in {play.Seconds:0} s; the most memory in each tenth, MB: {string.Join(", ", tenths)}");
        Console.WriteLine(
            $"the store: {new FileInfo(bench.PathOf($"{longer}/bspsa.db")).Length / longer} bytes a pair");

        (string Name, Func<int, int, Measurement> Run)[] tasks =
        [
            ("resume, play one pair and exit", (size, repeat) => Tune(size, size + repeat, concurrency: 1)),
            ("status", (size, _) => bench.Run(Bench.Bspsa, "status", "tune", "--data", $"{size}")),
        ];
        Bench.Print(
            [" ", $"{Short} pairs, s", $"{longer} pairs, s", "ratio"],
            tasks.Select(task =>
            {
                var times = Enumerable.Range(1, repeats)
                    .Select(i => (Short: task.Run(Short, i).Seconds, Long: task.Run(longer, i).Seconds)).ToList();
                return new[]
                {
                    task.Name, Bench.Summary(times.Select(time => time.Short), "0.00"),
                    Bench.Summary(times.Select(time => time.Long), "0.00"),
                    Bench.Summary(times.Select(time => time.Long / time.Short), "0.00"),
                };
            }));
        return ExitCode.Done;
    }
}
