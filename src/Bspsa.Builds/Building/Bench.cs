using System.Globalization;
using System.Text.RegularExpressions;
using Bspsa.Core;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Building;

/// <summary>What <c>engine bench</c> printed. Each is 0 if it gave none.</summary>
internal sealed partial record Bench(long Nodes, long NodesPerSecond)
{
    private const string Separators = ",.'\u00a0\u202f";
    private const string Figure = @"\d[\d,]*([.'\u00a0\u202f]\d+)*";

    /// <summary>A smaller number after the word "bench" is its argument.</summary>
    private const int FewestNodes = 1000;

    private const int AbortExit = 3;
    private const int RustPanicExit = 101;

    /// <summary>A shell script exits with this plus the signal that ended its program.</summary>
    private const int SignalExits = 128;

    /// <exception cref="InputException">It crashed, or did not end.</exception>
    public static Bench Run(Launch engine, Side side, TimeSpan limit, CancellationToken cancellation)
    {
        // An engine with no bench waits for commands. One that reads them during its bench would cut that short.
        var launch = engine with { Arguments = [.. engine.Arguments, "bench"] };
        var run = ToolRun.Of(launch, limit, cancellation, isEngine: true);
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
        var meant = alone is [] ? found.FindAll(one => IsMeantInProse(one.match, one.line)) : alone;
        return meant is [.., var last] ? Number(last.match.Groups["count"].Value) : null;
    }

    /// <summary>Its thousands may be set apart as any locale does, and its fraction is cut off.</summary>
    public static long? Number(string text)
    {
        var whole = DottedThousands().IsMatch(text) ? text : text.Split('.')[0];
        var digits = string.Concat(whole.Where(mark => !Separators.Contains(mark)));
        return long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    /// <summary>Among other words, "nodes 20000" is a search's limit, and "bench 13" is a depth.</summary>
    private static bool IsMeantInProse(Match promise, string line)
    {
        var isBench = promise.Value.StartsWith("bench", StringComparison.OrdinalIgnoreCase);
        var isLabel = promise.Value.AsSpan().ContainsAny(':', '=');
        var isLast = line[(promise.Index + promise.Length)..].Trim('.', ')', ']', ' ') == "";
        var isLarge = Number(promise.Groups["count"].Value) >= FewestNodes;
        return promise.Index == 0 ? isLabel || isLarge : isBench && (isLabel || (isLast && isLarge));
    }

    [GeneratedRegex(@"^[1-9]\d{0,2}(\.\d{3})+$")]
    private static partial Regex DottedThousands();

    [GeneratedRegex(
        $@"(?<=(?<![\w.,'\u00a0\u202f])(?<before>{Figure})[ \t]+|)"
        + @"\b((?<speed>nps|nodes ?(/|per) ?s(ec(ond)?)?)|nodes( searched)?)\b"
        + $@"(?=[ \t]*(?<colon>[:=][ \t]*)?(?<after>{Figure})|)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Labelled();

    /// <summary>Not a bench's arguments, a decimal or a share, or the speed in "5 nodes 7 nps".</summary>
    [GeneratedRegex(
        @"\b(?:bench|nodes)[ \t:=]+(?<count>(?>\d{1,3}(?:\.\d{3}){2,}|\d+(?:,\d+)*))"
        + @"(?![ \t]+\d|\.\d|[\w%]|[ \t]+nps\b(?![ \t:=]+\d))",
        RegexOptions.IgnoreCase)]
    private static partial Regex Promise();
}
