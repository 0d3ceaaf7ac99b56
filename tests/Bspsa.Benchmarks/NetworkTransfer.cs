using System.Diagnostics;
using System.Security.Cryptography;
using Bspsa.Builds.Caching;
using Bspsa.Cli;

namespace Bspsa.Benchmarks;

/// <summary>A large network on its way to a worker that is playing another tune, over a 100 Mbit/s line.</summary>
internal static class NetworkTransfer
{
    private const int Megabytes = 100;

    public static readonly CommandDefinition Definition = new(
        "network", "Memory, bytes and games while a 100 MB network is sent", [], null, [], _ => RunAsync());

    private static async Task<ExitCode> RunAsync()
    {
        using var bench = new Bench();
        File.WriteAllBytes(bench.PathOf("net"), RandomNumberGenerator.GetBytes(Megabytes << 20));
        Directory.CreateDirectory(bench.PathOf("repo"));
        File.WriteAllText(
            bench.PathOf("repo/Makefile"),
            $"all:\n\tprintf '#!/bin/sh\\nexec \"{Bench.TestEngine}\"\\n' > $(EXE); chmod +x $(EXE)\n");
        string[] git = ["git", "-C", "repo", "-c", "user.name=Test", "-c", "user.email=test@example.org"];
        bench.Run([.. git, "init"]);
        bench.Run([.. git, "add", "."]);
        bench.Run([.. git, "commit", "--message", "An engine"]);

        Environment.SetEnvironmentVariable(BuildCache.FolderVariable, bench.PathOf("near"));
        using var daemon = new Daemon(bench, "--no-play");
        await daemon.StartAsync();
        using var line = new SlowLine(daemon.Port, TimeSpan.FromMilliseconds(20), bitsPerSecond: 100e6);
        Environment.SetEnvironmentVariable(BuildCache.FolderVariable, bench.PathOf("far"));
        var judge = $"'{Bench.TestEngine}' judge delay=100";
        using var worker = bench.Start(
            Bench.Bspsa, "worker", "--invite", "bspsa.invite", "--join", $"{line.Port}", "--accept-builds", "--judge",
            judge, "--concurrency", "2");
        try
        {
            await daemon.SubmitAsync("other", pairs: 1_000_000, parameters: 5, judge);
            async Task<long> PairsAsync() => (long)(await daemon.StatusAsync("other"))["pairs"]!["done"]!;
            Task SubmitAsync(string name, string build) => daemon.PostAsync(
                "tunes",
                new { name, build, repo = "repo", network = "net", bench = "off", param = "S*", depth = 1, pairs = 2 });
            async Task<string[]> WatchAsync(string what, Func<TimeSpan, bool> isOver)
            {
                var pairs = await PairsAsync();
                var clock = Stopwatch.StartNew();
                var peaks = new long[2];
                await Daemon.UntilAsync(() =>
                {
                    foreach (var (i, process) in new[] { daemon.Process, worker }.Index())
                    {
                        process.Refresh();
                        peaks[i] = Math.Max(peaks[i], process.WorkingSet64 >> 20);
                    }

                    return isOver(clock.Elapsed);
                });
                var rate = (await PairsAsync() - pairs) / clock.Elapsed.TotalSeconds;
                return [what, $"{rate:0.0}", $"{peaks[0]}", $"{peaks[1]}"];
            }

            await Daemon.UntilAsync(async () => await PairsAsync() > 100);
            var before = await WatchAsync("before", elapsed => elapsed.TotalSeconds > 8);
            await SubmitAsync("first", build: "make");
            var during = await WatchAsync("while it is sent", _ => line.Bytes > Megabytes << 20);
            await daemon.UntilFinishedAsync("first");
            await SubmitAsync("second", build: "make all");
            await daemon.UntilFinishedAsync("second");
            Bench.Print([" ", "other tune's pairs/s", "coordinator, MB", "worker, MB"], [before, during]);
            Console.WriteLine($"sent in all, for two builds: {line.Bytes >> 20} MB");
            return ExitCode.Done;
        }
        finally
        {
            worker.Kill();
        }
    }
}
