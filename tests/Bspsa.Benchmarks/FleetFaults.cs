using System.Text.Json.Nodes;
using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>One tune through many faults in a seeded order. It fails if a pair is lost or doubled.</summary>
internal static class FleetFaults
{
    private const int Workers = 12;

    private static readonly Setting Faults = new("faults", "N", "Default: 200");

    public static readonly CommandDefinition Definition = new(
        "faults", "Kills, cuts, stalls, freezes and pauses", [], null, [Faults, Keys.Seed], RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var count = invocation.Flags.Whole(Faults, 1, 100_000) ?? 200;
        var random = new Random(invocation.Flags.Whole(Keys.Seed, 0, int.MaxValue) ?? 1);
        invocation.Flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        using var daemon = new Daemon(bench, "--no-play");
        await daemon.StartAsync();
        var budget = 2000L;
        await daemon.SubmitAsync("t", budget, parameters: 5);
        await using var fleet = await Fleet.StartAsync(
            Workers, daemon.Port, daemon.Invite, TimeSpan.FromMilliseconds(40), TimeSpan.FromMilliseconds(150));

        List<Fleet.Member> Some() => [.. random.GetItems([.. fleet.Members], random.Next(1, Workers))];
        (string Name, int Weight, Func<Task> Strike)[] kinds =
        [
            ("workers killed", 6, () => Task.Run(() => Some().ForEach(member => member.Restart()))),
            ("lines cut", 6, () => Task.Run(() => Some().ForEach(member => member.Line.Cut()))),
            ("a line stalled for up to 12 s", 4, () => Task.FromResult(Stall(Some()[0].Line, random.Next(12_000)))),
            ("the coordinator killed", 1, () => Task.Run(daemon.Kill).ContinueWith(
                _ => daemon.StartAsync(), TaskScheduler.Default).Unwrap()),
            ("the coordinator frozen for up to 10 s", 1, () => FreezeAsync(bench, daemon, random.Next(10_000))),
            ("paused and resumed", 2, async () =>
            {
                await daemon.PostAsync("tunes/t/pause", new { });
                await daemon.PostAsync("tunes/t/resume", new { });
            }),
        ];
        var struck = random.GetItems([.. kinds.SelectMany(kind => Enumerable.Repeat(kind, kind.Weight))], count);
        async Task<long> DoneAsync() => (long)(await daemon.StatusAsync("t"))["pairs"]!["done"]!;
        var journal = "";
        async Task CheckNothingWasTakenBackAsync()
        {
            var now = await daemon.GetAsync("tunes/t/export?format=pairs");
            journal = now.StartsWith(journal, StringComparison.Ordinal)
                ? now
                : throw new RunFailedException("a pair was lost");
        }

        foreach (var (number, fault) in struck.Index())
        {
            await (number % 10 == 0 ? CheckNothingWasTakenBackAsync() : Task.CompletedTask);
            await fault.Strike();
            var done = await DoneAsync();
            if (done + 1000 > budget)
            {
                await daemon.PostAsync("tunes/t/extend", new { pairs = budget += 500 });
            }

            await Daemon.UntilAsync(async () => await DoneAsync() >= done + Workers);
        }

        await daemon.UntilFinishedAsync("t");
        await CheckNothingWasTakenBackAsync();
        var tickets = journal.Split('\n')[..^1].Select(line => (int)JsonNode.Parse(line)!["ticket"]!).Order();
        Bench.Print(
            ["fault ", "times"],
            struck.CountBy(fault => fault.Name).Select(kind => new[] { kind.Key, $"{kind.Value}" }));
        Console.WriteLine(tickets.SequenceEqual(Enumerable.Range(1, (int)budget))
            ? $"Each of the {budget} pairs is in the journal once."
            : throw new RunFailedException("a pair is missing or doubled"));
        return ExitCode.Done;
    }

    /// <summary>The next faults strike while it lasts.</summary>
    private static async Task Stall(SlowLine line, int milliseconds)
    {
        line.IsStalled = true;
        await Task.Delay(milliseconds);
        line.IsStalled = false;
    }

    private static async Task FreezeAsync(Bench bench, Daemon daemon, int milliseconds)
    {
        bench.Run("sh", "-c", $"kill -STOP {daemon.Process.Id}");
        await Task.Delay(milliseconds);
        bench.Run("sh", "-c", $"kill -CONT {daemon.Process.Id}");
    }
}
