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

    public bool IsTimedOut { get; private init; }

    /// <summary>Null if it did not exit by itself. Windows gives a crash a negative one.</summary>
    public int? ExitCode { get; private init; }

    /// <summary>Lines for the end of a message.</summary>
    public string Evidence => Output == "" ? " It printed nothing." : " Its output ended:" + string.Concat(
        Output.Split('\n').TakeLast(LinesShown)
            .Select(line => $"\n    {(line.Length > LongestLineShown ? $"{line[..LongestLineShown]}…" : line)}"));

    public static ToolRun Of(Launch launch, TimeSpan limit, CancellationToken cancellation, string input = "")
    {
        try
        {
            using var child = IChildProcess.Start(launch with { MergesErrors = true });
            var tail = new OutputTail(KeptBytes);
            var buffer = new byte[KeptBytes];
            var wait = Stopwatch.StartNew();
            child.Write(Encoding.UTF8.GetBytes(input));
            while (wait.Elapsed < limit)
            {
                var count = child.Read(buffer, Wait.Slice);
                if (count >= 0)
                {
                    tail.Append(buffer.AsSpan(0, count));
                }
                else if (child.WaitForExit(Wait.Slice) is { } end)
                {
                    int? code = end.Split("exit code ") is [_, var digits]
                        ? int.Parse(digits, CultureInfo.InvariantCulture)
                        : null;
                    return new ToolRun(code == 0 ? null : $"failed with {end}", tail.ToString()) { ExitCode = code };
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
