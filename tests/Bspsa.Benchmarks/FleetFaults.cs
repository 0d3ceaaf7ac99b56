using System.Text.Json.Nodes;
using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>A tune and many tests through faults in a seeded order. It fails if a pair is lost or doubled.</summary>
internal static class FleetFaults
{
    private const int Workers = 12;
    private const int TestPairs = 20;
    private const int FaultsBetweenChecks = 10;

    // The tune is extended as it goes, so that it outlasts the faults.
    private const int PairsInHand = 1000;
    private const int Extension = 500;

    private static readonly Setting Faults = new("faults", "N", "Default: 200");

    public static readonly CommandDefinition Definition = new(
        "faults", "Kills, cuts, stalls, freezes and pauses, among builds and tests", [], null, [Faults, Keys.Seed],
        RunAsync);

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
        Task StrikeSome(Action<Fleet.Member> strike) => Task.Run(() =>
        {
            foreach (var member in Some())
            {
                strike(member);
            }
        });
        Task RestartAsync() =>
            Task.Run(daemon.Kill).ContinueWith(_ => daemon.StartAsync(), TaskScheduler.Default).Unwrap();
        var tests = new List<string>();
        var cancelled = new List<string>();
        async Task QueueAsync(List<string> list, bool untilBuilding)
        {
            list.Add($"test-{tests.Count + cancelled.Count}");
            await daemon.QueueTestAsync(list[^1], list == tests ? TestPairs : 1_000_000);
            if (untilBuilding)
            {
                await daemon.UntilItIsAsync(list[^1], "building", "running", "finished");
            }
        }

        (string Name, int Weight, Func<Task> Strike)[] kinds =
        [
            ("workers killed", 9, () => StrikeSome(member => member.Restart())),
            ("lines cut", 9, () => StrikeSome(member => member.Line.Cut())),
            ("a line stalled for up to 12 s", 6, () => Task.FromResult(Stall(Some()[0].Line, random.Next(12_000)))),
            ("the coordinator killed", 1, RestartAsync),
            ("a test queued", 1, () => QueueAsync(tests, untilBuilding: false)),
            ("the coordinator killed during a build", 1, async () =>
            {
                await QueueAsync(tests, untilBuilding: true);
                await RestartAsync();
            }),
            ("a build cancelled", 1, async () =>
            {
                await QueueAsync(cancelled, untilBuilding: true);
                await daemon.PostAsync($"tunes/{cancelled[^1]}/cancel", new { });
            }),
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
            if (!now.StartsWith(journal, StringComparison.Ordinal))
            {
                throw new RunFailedException("a pair was lost");
            }

            journal = now;
        }

        foreach (var (number, fault) in struck.Index())
        {
            if (number % FaultsBetweenChecks == 0)
            {
                await CheckNothingWasTakenBackAsync();
            }

            await fault.Strike();
            var done = await DoneAsync();
            if (done + PairsInHand > budget)
            {
                budget += Extension;
                await daemon.PostAsync("tunes/t/extend", new { pairs = budget });
            }

            await Daemon.UntilAsync(async () => await DoneAsync() >= done + Workers);
        }

        await daemon.UntilFinishedAsync("t");
        await CheckNothingWasTakenBackAsync();
        RequireEachOnce("t", journal, budget);
        foreach (var test in tests)
        {
            await daemon.UntilFinishedAsync(test);
            RequireEachOnce(test, await daemon.GetAsync($"tunes/{test}/export?format=pairs"), TestPairs);
        }

        await Task.WhenAll(cancelled.Select(test => daemon.UntilItIsAsync(test, "cancelled")));
        Bench.Print(
            ["fault ", "times"],
            struck.CountBy(fault => fault.Name).Select(kind => new[] { kind.Key, $"{kind.Value}" }));
        Console.WriteLine(
            $"Each of the tune's {budget} pairs is in the journal once, as are those of {tests.Count} tests.");
        return ExitCode.Done;
    }

    private static void RequireEachOnce(string name, string journal, long pairs)
    {
        var tickets = journal.Split('\n')[..^1].Select(line => (int)JsonNode.Parse(line)!["ticket"]!).Order();
        if (!tickets.SequenceEqual(Enumerable.Range(1, (int)pairs)))
        {
            throw new RunFailedException($"a pair of {name} is missing or doubled");
        }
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
