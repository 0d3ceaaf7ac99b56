using System.Globalization;
using System.Text.RegularExpressions;
using Bspsa.Core;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Building;

/// <summary>What <c>engine bench</c> printed. Each is 0 if it gave none.</summary>
internal sealed partial record Bench(long Nodes, long NodesPerSecond)
{
    private const int AbortExit = 3;
    private const int RustPanicExit = 101;

    /// <summary>A shell script exits with this plus the signal that ended its program.</summary>
    private const int SignalExits = 128;

    /// <exception cref="InputException">It crashed, or did not end.</exception>
    public static Bench Run(Launch engine, Side side, TimeSpan limit, CancellationToken cancellation)
    {
        // An engine with no bench waits for commands.
        var run = ToolRun.Of(engine with { Arguments = [.. engine.Arguments, "bench"] }, limit, cancellation, "quit\n");
        var bench = Read(run.Output);
        // One that does not know the argument may exit with an error, but one that has begun to count knows it.
        var hasCrashed = run.ExitCode is null or < 0
            || (bench.Nodes > 0 && run.ExitCode is AbortExit or RustPanicExit or > SignalExits);
        if (hasCrashed)
        {
            throw new InputException(
                $"the bench of {side} {run.Failure}; {side.Flag("bench")} off does without it.{run.Evidence}");
        }

        return bench;
    }

    /// <summary>The last count and the last speed.</summary>
    public static Bench Read(string output)
    {
        var bench = new Bench(0, 0);
        foreach (var line in output.Split('\n', StringSplitOptions.TrimEntries))
        {
            // In "5 nodes 7 nps" and "nodes 5 nps 7" alike, one word has a number on each side.
            var isLabelFirst = line.StartsWith("info", StringComparison.Ordinal)
                ? !line.EndsWith("nps", StringComparison.OrdinalIgnoreCase)
                : line is [not (>= '0' and <= '9'), .., >= '0' and <= '9'];
            foreach (Match word in Labelled().Matches(line))
            {
                var before = word.Groups["before"];
                var after = word.Groups["after"];
                var isAfter = after.Success && (!before.Success || isLabelFirst || word.Groups["colon"].Success);
                if (Number((isAfter ? after : before).Value) is { } number)
                {
                    bench = word.Groups["speed"].Success
                        ? bench with { NodesPerSecond = number }
                        : bench with { Nodes = number };
                }
            }
        }

        return bench;
    }

    /// <summary>The last count that a commit message gives, or null. One on a line of its own comes first.</summary>
    public static long? Promised(string message)
    {
        var lines = message.Split('\n', StringSplitOptions.TrimEntries);
        var found = lines.SelectMany(line => Promise().Matches(line).Select(match => (line, match))).ToList();
        var alone = found.FindAll(one => one.match.Length == one.line.TrimEnd('.').Length);
        return (alone is [] ? found : alone) is [.., var last] ? Number(last.match.Groups[1].Value) : null;
    }

    public static long? Number(string text) =>
        long.TryParse(text.Replace(",", "").Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var n)
            ? n
            : null;

    [GeneratedRegex(
        @"(?<=(?<![\w.,])(?<before>\d[\d,]*(\.\d+)?)[ \t]+|)"
        + @"\b((?<speed>nps|nodes ?(/|per) ?s(ec(ond)?)?)|nodes( searched)?)\b"
        + @"(?=[ \t]*(?<colon>[:=][ \t]*)?(?<after>\d[\d,]*)|)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Labelled();

    /// <summary>Not a bench's arguments, a decimal or a share, or the speed in "5 nodes 7 nps".</summary>
    [GeneratedRegex(
        @"\b(?:bench|nodes)[ \t:=]+((?>\d+(?:,\d+)*))(?![ \t]+\d|\.\d|[\w%]|[ \t]+nps\b(?![ \t:=]+\d))",
        RegexOptions.IgnoreCase)]
    private static partial Regex Promise();
}
