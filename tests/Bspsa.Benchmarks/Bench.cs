using System.Diagnostics;
using System.Runtime.InteropServices;
using Bspsa.Chess;
using Bspsa.Chess.Openings;
using Bspsa.Cli.Display;
using Bspsa.Core;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>One run of a program. <c>OwnCpu</c> and <c>Memory</c> leave out its children.</summary>
internal sealed record Measurement(
    double Seconds, double OwnCpu, double AllCpu, IReadOnlyList<long> Memory, long PeakMemory, string Output)
{
    /// <summary>The share of the machine that its children got. A change in the cores' speed cancels out.</summary>
    public double ChildrensShare => (AllCpu - OwnCpu) / (Seconds * Environment.ProcessorCount);
}

/// <summary>A scratch folder to run programs in, and what the benchmarks share.</summary>
internal sealed class Bench : IDisposable
{
    public static readonly string Bspsa = Path.Combine(AppContext.BaseDirectory, "bspsa");
    public static readonly string TestEngine = Path.Combine(AppContext.BaseDirectory, "bspsa-test-engine");

    public static readonly Setting Repeats = new("repeats", "N", "Alternating repeats. Default: 3");

    private static readonly TimeSpan BetweenSamples = TimeSpan.FromMilliseconds(20);

    public string Folder { get; } = Directory.CreateTempSubdirectory("bspsa-bench-").FullName;

    public static Parameter[] Parameters(int count) =>
        [.. Enumerable.Range(0, count).Select(i => new Parameter($"p{i}", 100, 0, 200))];

    public static int RepeatsOf(GivenSettings flags) => flags.Whole(Repeats, 1, 100) ?? 3;

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    /// <summary>The median, and then every value.</summary>
    public static string Summary(IEnumerable<double> values, string format) =>
        $"{Median(values).ToString(format, null)} "
        + $"({string.Join(", ", values.Select(value => value.ToString(format, null)))})";

    public static void Print(string[] headings, IEnumerable<string[]> rows) =>
        Console.WriteLine(string.Join('\n', TextTable.Lines(headings, [.. rows])));

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>An EPD book of generated positions.</summary>
    public string WriteBook(string name, int count, ulong seed)
    {
        var openings = new GeneratedOpenings(chess960: false);
        File.WriteAllLines(
            PathOf(name), Enumerable.Range(0, count).Select(i => new Game(openings.Pick(seed, i), false).CurrentFen));
        return PathOf(name);
    }

    public Process Start(params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = Folder };
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
        start.Environment["BSPSA_CACHE"] = PathOf("cache");
        return Process.Start(start)!;
    }

    public Measurement Run(params string[] command)
    {
        var cpuBefore = DescendantsCpu();
        var clock = Stopwatch.StartNew();
        using var process = Start(command);
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        var cpu = 0.0;
        var peak = 0L;
        var memory = new List<long>();
        while (!process.WaitForExit(clock.Elapsed.TotalSeconds < 5 ? BetweenSamples : 5 * BetweenSamples))
        {
            try
            {
                process.Refresh();
                cpu = process.TotalProcessorTime.TotalSeconds;
                peak = Math.Max(peak, process.PeakWorkingSet64);
                memory.Add(process.WorkingSet64);
            }
            catch (Exception ended) when (ended is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It ended between the wait and the reading, so the last one stands.
            }
        }

        return process.ExitCode == 0
            ? new Measurement(
                clock.Elapsed.TotalSeconds, cpu, DescendantsCpu() - cpuBefore, memory, peak, output.Result)
            : throw new InputException($"{command[0]} exited with {process.ExitCode}:\n{output.Result}{errors.Result}");
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    /// <summary>Of those that have ended: Linux's cutime and cstime, which are in hundredths of a second.</summary>
    private static double DescendantsCpu() => File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')[13..15]
        .Sum(ticks => long.Parse(ticks, provider: null)) / 100.0;
}
