using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>The resident memory of nodes that run for long.</summary>
internal static class DaemonMemory
{
    private const int Samples = 10;

    private static readonly Setting Count = new("count", "N", "Tunes, or minutes. Default: 500 tunes, 30 minutes");

    public static readonly CommandDefinition ManyTunes = new(
        "many-tunes", "A coordinator that plays, and is asked about, many short tunes", [], null, [Count], ServeAsync);

    public static readonly CommandDefinition Waiting = new(
        "waiting", "A worker that waits for a coordinator", [], null, [Count], WaitAsync);

    private static async Task<ExitCode> ServeAsync(Invocation invocation)
    {
        var batch = (invocation.Flags.Whole(Count, Samples, 100_000) ?? 500) / Samples;
        using var bench = new Bench();
        using var daemon = new Daemon(bench, "--concurrency", "2");
        await daemon.StartAsync();
        return await SampleAsync(daemon.Process, "tunes", batch, async sample =>
        {
            foreach (var name in Enumerable.Range(sample * batch, batch).Select(number => $"t{number}"))
            {
                await daemon.SubmitAsync(name, pairs: 10, parameters: 100, judge: $"'{Bench.TestEngine}' judge");
                await daemon.UntilFinishedAsync(name);
                await daemon.GetAsync($"tunes/{name}/paths");
            }

            await daemon.GetAsync("tunes?brief");
        });
    }

    private static async Task<ExitCode> WaitAsync(Invocation invocation)
    {
        var minutes = (invocation.Flags.Whole(Count, Samples, 100_000) ?? 30) / Samples;
        using var bench = new Bench();
        using (var daemon = new Daemon(bench))
        {
            await daemon.StartAsync();
        }

        using var worker = bench.Start(Bench.Bspsa, "worker", "--invite", "bspsa.invite", "--judge", "true");
        try
        {
            return await SampleAsync(worker, "minutes", minutes, _ => Task.Delay(TimeSpan.FromMinutes(minutes)));
        }
        finally
        {
            worker.Kill();
        }
    }

    private static async Task<ExitCode> SampleAsync(
        System.Diagnostics.Process process, string unit, int step, Func<int, Task> work)
    {
        List<string[]> rows = [];
        for (var sample = 0; sample < Samples; sample++)
        {
            await work(sample);
            process.Refresh();
            var cpu = process.TotalProcessorTime.TotalSeconds;
            rows.Add([$"{(sample + 1) * step}", $"{process.WorkingSet64 >> 20}", $"{cpu:0.0}"]);
        }

        Bench.Print([unit, "MB", "CPU so far, s"], rows);
        return ExitCode.Done;
    }
}
