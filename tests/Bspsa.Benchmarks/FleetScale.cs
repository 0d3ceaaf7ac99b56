using System.Diagnostics;
using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>How busy a coordinator keeps distant workers, at what cost, and how soon they come back.</summary>
internal static class FleetScale
{
    private static readonly Setting Workers = new("workers", "N", "Repeat for more. Default: 20 and 200")
    {
        IsRepeatable = true,
    };

    private static readonly TimeSpan Window = TimeSpan.FromSeconds(20);

    public static readonly CommandDefinition Definition = new(
        "fleet", "Workers with a round trip of 150 ms and pairs of one second", [], null, [Workers], RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        List<string[]> rows = [];
        int[] given = [.. invocation.Flags.All(Workers).Select(count => int.Parse(count.Text, provider: null))];
        foreach (var count in given is [] ? [20, 200] : given)
        {
            rows.Add(await MeasureAsync(count));
        }

        Bench.Print(
            [
                "workers", "slots busy, %", "coordinator's CPU, % of a core", "its memory, MB",
                "all play after half restart, s", "after it restarts, s",
            ],
            rows);
        return ExitCode.Done;
    }

    private static async Task<string[]> MeasureAsync(int count)
    {
        using var bench = new Bench();
        using var daemon = new Daemon(bench, "--no-play");
        await daemon.StartAsync();
        await daemon.SubmitAsync("t", pairs: 1_000_000, parameters: 30);
        await using var fleet = await Fleet.StartAsync(
            count, daemon.Port, daemon.Invite, TimeSpan.FromMilliseconds(150), TimeSpan.FromSeconds(1));
        await Daemon.UntilAsync(fleet.AllPlayAgain());

        // .NET is still compiling at first.
        await Task.Delay(Window);
        double Busy() => fleet.Members.Sum(member => member.Busy.TotalSeconds);
        daemon.Process.Refresh();
        var busy = Busy();
        var cpu = daemon.Process.TotalProcessorTime;
        var clock = Stopwatch.StartNew();
        await Task.Delay(Window);
        daemon.Process.Refresh();
        string[] steady =
        [
            $"{100 * (Busy() - busy) / (count * clock.Elapsed.TotalSeconds):0.0}",
            $"{100 * (daemon.Process.TotalProcessorTime - cpu) / clock.Elapsed:0.0}",
            $"{daemon.Process.WorkingSet64 >> 20}",
        ];

        foreach (var member in fleet.Members.Take(count / 2))
        {
            member.Restart();
        }

        var afterHalf = await Daemon.UntilAsync(fleet.AllPlayAgain());
        daemon.Kill();
        clock.Restart();
        await daemon.StartAsync();
        await Daemon.UntilAsync(fleet.AllPlayAgain());
        return [$"{count}", .. steady, $"{afterHalf.TotalSeconds:0.0}", $"{clock.Elapsed.TotalSeconds:0.0}"];
    }
}
