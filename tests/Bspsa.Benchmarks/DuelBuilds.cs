using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>
/// Where the machine's time goes in a tune of numbers, beside a tune of options of the same engine. The machine must
/// have nothing else to do. Only Linux says what is needed.
/// </summary>
internal static partial class DuelBuilds
{
    public static readonly CommandDefinition Definition = new(
        "duels",
        "A tune of --numbers of --repo beside one of --param, each for --hours at --tc",
        [],
        null,
        [StartUp.New, Keys.Repo, Keys.Ref, Keys.Numbers, Keys.Param, Keys.Tc, Keys.Hours],
        invocation => Task.FromResult(Run(invocation.Flags)));

    private const double TicksPerSecond = 100;

    private static ExitCode Run(GivenSettings flags)
    {
        string[] Passed(params Setting[] settings) =>
            [.. settings.SelectMany(setting => flags.All(setting).Select(given => $"{setting.Flag}={given.Text}"))];
        using var bench = new Bench();
        string[] tune =
        [
            flags.Path(StartUp.New) ?? Bench.Bspsa, "tune", "--no-check", $"--repo={flags.Path(Keys.Repo)}",
            .. Passed(Keys.Ref, Keys.Tc, Keys.Hours),
        ];
        var numbers = Row(bench, "numbers", [.. tune, .. Passed(Keys.Numbers)]);
        var options = Row(bench, "options", [.. tune, .. Passed(Keys.Param)]);
        Bench.Print(
            ["tune of ", "games", "lost on time", "searching", "builds and all else", "idle"], [numbers, options]);
        return ExitCode.Done;
    }

    /// <summary>Measured from the first pair's end, since the first duel cannot be built ahead.</summary>
    private static string[] Row(Bench bench, string name, string[] command)
    {
        var pgn = bench.PathOf($"{name}.pgn");
        using var tune = bench.Start([.. command, "--name", name, "--pgn", pgn]);
        var said = tune.StandardError.ReadToEndAsync();
        var shown = tune.StandardOutput.ReadToEndAsync();
        while (!tune.WaitForExit(TimeSpan.FromMilliseconds(100)) && !(File.Exists(pgn) && new FileInfo(pgn).Length > 0))
        {
            // It is still building.
        }

        var idleBefore = IdleSeconds();
        var earlier = File.Exists(pgn) ? File.ReadAllText(pgn) : "";
        var clock = Stopwatch.StartNew();
        tune.WaitForExit();
        var coreSeconds = clock.Elapsed.TotalSeconds * Environment.ProcessorCount;
        var idle = (IdleSeconds() - idleBefore) / coreSeconds;
        Console.Error.WriteLine(string.Join('\n', said.Result.Split('\n').Where(line => !line.Contains(" left"))));
        if (tune.ExitCode != 0)
        {
            throw new RunFailedException($"the tune of {name} failed:\n{shown.Result}");
        }

        var games = File.ReadAllText(pgn)[earlier.Length..];
        var searching = MoveTime().Matches(games)
            .Sum(move => double.Parse(move.Groups[1].Value, CultureInfo.InvariantCulture)) / coreSeconds;
        return
        [
            name, $"{games.AsSpan().Count("[Result ")}", $"{games.AsSpan().Count("\"time forfeit\"")}",
            $"{100 * searching:0.0}%", $"{100 * (1 - searching - idle):0.0}%", $"{100 * idle:0.0}%",
        ];
    }

    /// <summary>Of all the cores: the fourth and fifth figures of /proc/stat.</summary>
    private static double IdleSeconds() =>
        File.ReadLines("/proc/stat").First().Split(' ', StringSplitOptions.RemoveEmptyEntries)[4..6]
            .Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture)) / TicksPerSecond;

    [GeneratedRegex(@"\{[^}]*?([0-9]+\.[0-9]+)s\b")]
    private static partial Regex MoveTime();
}
