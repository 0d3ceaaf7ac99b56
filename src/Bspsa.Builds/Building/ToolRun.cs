using System.Diagnostics;
using System.Globalization;
using System.Text;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Building;

/// <summary>A program that was run to its end, or for as long as allowed. Nothing that it started lives on.</summary>
/// <param name="Failure">Completes "it …"; null if it exited with 0.</param>
/// <param name="Output">The end of stdout and stderr together.</param>
internal sealed record ToolRun(string? Failure, string Output)
{
    private const int KeptBytes = 32 * 1024;
    private const int LinesShown = 30;
    private const int LongestLineShown = 300;

    /// <summary>
    /// Some engines obey nothing before <c>uci</c>. That comes second, since a long list of options could push a
    /// bench's count out of the output that is kept.
    /// </summary>
    private static readonly string[] Farewells = ["isready\nquit\n", "uci\nisready\nquit\n"];

    public bool IsTimedOut { get; private init; }

    /// <summary>Null if it did not exit by itself. Windows gives a crash a negative one.</summary>
    public int? ExitCode { get; private init; }

    /// <summary>Lines for the end of a message.</summary>
    public string Evidence =>
        Output == "" ? " It printed nothing." : $" Its output ended:{Quote(Output.Split('\n').TakeLast(LinesShown))}";

    public static string Quote(IEnumerable<string> lines) => string.Concat(
        lines.Select(line => $"\n    {(line.Length > LongestLineShown ? $"{line[..LongestLineShown]}…" : line)}"));

    /// <summary>
    /// An <paramref name="isEngine"/> is told to quit once it waits. <paramref name="log"/> gets all of the output.
    /// </summary>
    public static ToolRun Of(
        Launch launch, TimeSpan limit, CancellationToken cancellation, bool isEngine = false, BuildLog? log = null)
    {
        try
        {
            using var child = IChildProcess.Start(launch with { MergesErrors = true });
            var tail = new OutputTail(KeptBytes);
            var buffer = new byte[KeptBytes];
            var wait = Stopwatch.StartNew();
            var watch = new IdleWatch(child.Id);
            var farewells = new Queue<string>(Farewells);
            while (wait.Elapsed < limit)
            {
                var count = child.Read(buffer, Wait.Slice);
                if (count > 0)
                {
                    tail.Append(buffer.AsSpan(0, count));
                    log?.Append(buffer.AsSpan(0, count));
                    watch.NoteOutput();
                }
                else if (count < 0 && child.WaitForExit(Wait.Slice) is { } end)
                {
                    int? code = end.Split("exit code ") is [_, var digits]
                        ? int.Parse(digits, CultureInfo.InvariantCulture)
                        : null;
                    return new ToolRun(code == 0 ? null : $"failed with {end}", tail.ToString()) { ExitCode = code };
                }

                if (isEngine && watch.IsIdle())
                {
                    // Some engines do not know `quit`. One that answers has nothing else to do.
                    if (tail.ToString().Contains("readyok", StringComparison.Ordinal))
                    {
                        return new ToolRun(Failure: null, tail.ToString()) { ExitCode = 0 };
                    }

                    if (farewells.TryDequeue(out var farewell))
                    {
                        child.Write(Encoding.ASCII.GetBytes(farewell));
                    }
                }

                cancellation.ThrowIfCancellationRequested();
            }

            return new ToolRun($"did not end in {limit.TotalSeconds:0.###} s", tail.ToString()) { IsTimedOut = true };
        }
        catch (ChildFaultException fault)
        {
            return new ToolRun(fault.Message, "");
        }
    }
}
