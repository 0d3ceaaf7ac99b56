using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>What a book of 2.5 million positions adds to a match of one pair.</summary>
internal static class LargeBook
{
    private const int Distinct = 100_000;
    private const int Copies = 25;

    public static readonly CommandDefinition Definition = new(
        "book", "The time and memory that a large book adds", [], null, [Bench.Repeats], invocation =>
            Task.FromResult(Run(invocation.Flags)));

    private static ExitCode Run(GivenSettings flags)
    {
        var repeats = Bench.RepeatsOf(flags);
        flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        var small = bench.WriteBook("small.epd", 10, seed: 1);

        // Repeats cost as much as new positions do, since a book does not look for them.
        var lines = File.ReadAllLines(bench.WriteBook("large.epd", Distinct, seed: 1));
        File.WriteAllLines(bench.PathOf("large.epd"), Enumerable.Repeat(lines, Copies).SelectMany(copy => copy));
        Measurement Match(string book) => bench.Run(
            Bench.Bspsa, "match", "--engine", "bspsa-sample-engine", "--depth", "1", "--pairs", "1", "--book", book);
        var runs = Enumerable.Range(0, repeats).Select(_ => (Small: Match(small), Large: Match("large.epd"))).ToList();
        Console.WriteLine(
            $"{Distinct * Copies} positions add "
            + $"{Bench.Summary(runs.Select(run => run.Large.Seconds - run.Small.Seconds), "0.00")} s");
        Console.WriteLine(
            $"and {Bench.Summary(runs.Select(run => (run.Large.PeakMemory - run.Small.PeakMemory) / 1e6), "0")} MB");
        return ExitCode.Done;
    }
}
