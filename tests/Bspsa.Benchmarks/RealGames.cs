using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Bspsa.Cli;
using Bspsa.Core;
using Bspsa.Core.Statistics;
using Bspsa.Formats.Parameters;
using Bspsa.Planning.Settings;
using MathNet.Numerics.Statistics;

namespace Bspsa.Benchmarks;

/// <summary>Tunes Stockfish by each method, and plays the values against its defaults in a fresh match.</summary>
internal sealed class RealGames(Bench bench, string engine, string folder)
{
    private const int MatchPairs = 1000;

    // The row "large": SPSA with this share of each range as its step, and this learning rate.
    private const double LargeStep = 0.15;
    private const double LargeRate = 0.005;

    private static readonly Setting Engine = new("engine", "PATH", "The build that docs/real-games.md describes");
    private static readonly Setting Folder = new("folder", "DIR", "Keeps the tunes, so that a stopped run goes on");
    private static readonly Setting Seeds = new("seeds", "N", "Tunes in each cell, twice that if short. Default: 4");
    private static readonly Setting Old = new("old", "PATH", "Another bspsa, whose adaptive method is the row 'old'");
    private static readonly Setting Only = new("only", "A,B", "Of start, adaptive, spsa, large and old. Default: all");
    private static readonly Setting OnlySets = new("sets", "A,B", "Of far, weights, search and short. Default: all");

    private static readonly Set[] Sets =
    [
        new("far", "detuned-stockfish.csv", "--depth=2", 2000),
        new("weights", "stockfish-weights.csv", "--depth=2", 5000),
        new("search", "stockfish-search.csv", "--nodes=300", 2000),
        new("short", "stockfish-short.csv", "--depth=2", 1200) { TunesPerSeed = 2 },
    ];

    public static readonly CommandDefinition Definition = new(
        "real",
        "Elo that each method gains in real games",
        [],
        null,
        [Engine, Folder, Seeds, Old, Only, OnlySets],
        invocation => Task.FromResult(Run(invocation.Flags)));

    private static ExitCode Run(GivenSettings flags)
    {
        var engine = flags.Path(Engine);
        var folder = flags.Path(Folder);
        var old = flags.Path(Old);
        var seeds = flags.Whole(Seeds, 2, 1000) ?? 4;
        flags.ThrowIfAnyProblem();
        List<string> known = ["start", "adaptive", "spsa", "large"];
        if (old is not null)
        {
            known.Add("old");
        }

        var methods = flags.Text(Only) is { } only ? known.Intersect(only.Split(',')).ToList() : known;
        var sets = flags.Text(OnlySets) is { } names ? [.. Sets.IntersectBy(names.Split(','), set => set.Name)] : Sets;
        using var bench = new Bench();
        var games = new RealGames(
            bench, engine ?? throw new InputException("give --engine PATH"), folder ?? bench.Folder);
        var cells = from set in sets
                    from seed in Enumerable.Range(1, seeds * set.TunesPerSeed)
                    from method in methods
                    orderby seed
                    select (Set: set, Method: method, Seed: seed);
        var results = Partitioner.Create(cells, EnumerablePartitionerOptions.NoBuffering).AsParallel()
            .Select(cell => games.Play(cell.Set, cell.Method, cell.Seed, cell.Method == "old" ? old! : Bench.Bspsa))
            .ToList();
        var rows = methods.ConvertAll(method => Row(method, sets, results.FindAll(result => result.Method == method)));
        if (results.FindAll(result => result.Method == "adaptive") is [_, ..] adaptive)
        {
            var guessed = adaptive.ConvertAll(result => result.BestGuess ?? result);
            rows.Add(Row("adaptive, or its best guess", sets, guessed));
        }

        Bench.Print(["Elo ± one standard error ", .. sets.Select(set => set.Name), "mean"], rows);
        PrintGains(results);
        return ExitCode.Done;
    }

    private static string[] Row(string method, Set[] sets, List<Result> results)
    {
        // A few tunes can agree by chance, but their mean is never surer than their matches are.
        static (double Elo, double Variance) Mean(Result[] cell) => (
            cell.Average(one => one.Elo),
            Math.Max(cell.Select(one => one.Elo).Variance(), cell.Average(one => one.Sd * one.Sd)) / cell.Length);
        var means = sets.Select(set => Mean([.. results.Where(result => result.Set == set)])).ToList();
        means.Add((means.Average(mean => mean.Elo), means.Average(mean => mean.Variance) / means.Count));
        return [method, .. means.Select(mean => $"{mean.Elo:+0.0;-0.0} ± {Math.Sqrt(mean.Variance):0.0}")];
    }

    private static void PrintGains(List<Result> results) => Bench.Print(
        ["tune ", "expected gain", "95% interval ", "gain in the match", "held "],
        from result in results.OrderBy(result => (result.Method, result.Set.Name, result.Seed))
        let starts = results.FindAll(other => other.Method == "start" && other.Set == result.Set)
        where result.Gain is not null && starts.Count > 0
        let gained = result.Elo - starts.Average(start => start.Elo)
        let low = (double)result.Gain!["low"]!
        let high = (double)result.Gain!["high"]!
        select new[]
        {
            $"{result.Method} {result.Set.Name} {result.Seed}", $"{(double)result.Gain!["value"]!:0}",
            $"{low:0} to {high:0}", $"{gained:0}", low <= gained && gained <= high ? "yes" : "no",
        });

    private Result Play(Set set, string method, int seed, string bspsa)
    {
        var data = Directory.CreateDirectory(Path.Combine(folder, $"{method}-{set.Name}-{seed}")).FullName;
        var values = Path.Combine(AppContext.BaseDirectory, set.File);
        if (method == "start" && set.Name == "search")
        {
            // It starts at the defaults.
            return new Result(set, method, seed, 0, 0, null);
        }

        string[] same = ["--engine", engine, "--option", "Hash=1", set.Limit, "--concurrency", "1"];
        string Kept(string file, params string[] arguments)
        {
            var path = Path.Combine(data, file);
            if (!File.Exists(path))
            {
                File.WriteAllText(path, bench.Run([bspsa, .. arguments]).Output);
            }

            return path;
        }

        Result Match(string file, string plusValues, JsonNode? stated)
        {
            var match = JsonNode.Parse(File.ReadAllText(Kept(file, [
                "match", .. same, "--seed", $"{1000 + seed}", "--pairs", $"{MatchPairs}",
                "--plus-params", plusValues, "--json"])))!;
            return new Result(set, method, seed, (double)match["elo"]!, (double)match["elo95"]! / EloScale.Z95, stated);
        }

        JsonNode? gain = null;
        Result? bestGuess = null;
        if (method != "start")
        {
            Kept("tune.txt", [
                "tune", .. same, "--data", data, "--name", "t", "--seed", $"{seed}", "--pairs", $"{set.Pairs}",
                "--params", method == "large" ? WithLargeSteps(values, Path.Combine(data, "large.csv")) : values,
                "--method", method is "spsa" or "large" ? "spsa" : "adaptive", "--no-check"]);
            var shown = Kept("status.json", "status", "t", "--data", data, "--json");
            var status = JsonNode.Parse(File.ReadAllText(shown))!;
            gain = status["gain"];
            values = Kept("tuned.csv", "export", "t", "--data", data, "--format", "csv");
            if (status["parameters"]![0]!["best_guess"] is not null)
            {
                var guessed = Kept("guess.csv", "export", "t", "--data", data, "--format", "csv", "--best-guess");
                bestGuess = Match("guess-match.json", guessed, stated: null);
            }
        }

        return Match("match.json", values, gain) with { BestGuess = bestGuess };
    }

    private static string WithLargeSteps(string plain, string path)
    {
        var parameters = ParameterFile.Read(plain).Select(listed => listed.ToParameter())
            .Select(one => one with { CEnd = LargeStep * (one.Max - one.Min), REnd = LargeRate });
        File.WriteAllText(path, ParameterFile.Write(parameters));
        return path;
    }

    private sealed record Set(string Name, string File, string Limit, int Pairs)
    {
        /// <summary>A set with little to gain needs more tunes to tell the methods apart.</summary>
        public int TunesPerSeed { get; init; } = 1;
    }

    private sealed record Result(Set Set, string Method, int Seed, double Elo, double Sd, JsonNode? Gain)
    {
        /// <summary>The match of its best guess, if the tune found nothing.</summary>
        public Result? BestGuess { get; init; }
    }
}
