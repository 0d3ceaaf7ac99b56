using System.Text.RegularExpressions;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>A run's cost, with what its PGN says was played.</summary>
internal sealed record Lap(Measurement Cost, int Games, int Plies, int TimeLosses);

/// <summary>
/// bspsa and fastchess with the same engine, openings and rules: 1 MB of hash, PGN output, no adjudication.
/// </summary>
internal sealed partial class Racers(Bench bench, GivenSettings flags, int pairs, int concurrency)
{
    public static readonly Setting Peer = new("fastchess", "PATH", "The fastchess program");
    public static readonly Setting Games = new("games", "N", "Games in each repeat");

    private const string Pgn = "games.pgn";

    private readonly string _bspsa = flags.Path(StartUp.New) ?? Bench.Bspsa;
    private readonly string _peer = flags.Path(Peer) ?? throw new InputException("give --fastchess PATH");
    private readonly string _engine =
        ProgramLocator.Engine(flags.One(Keys.Engine) ?? new Given("stockfish", "", bench.Folder), []).Path;

    // Exactly one opening a pair, so that both play the same games in whatever order.
    private readonly string _book = bench.WriteBook("book.epd", pairs, seed: 1);

    /// <summary>NAME=VALUE, for the minus side.</summary>
    public IReadOnlyList<string> MinusOptions { get; init; } = [];

    public string LastPgn => File.ReadAllText(bench.PathOf(Pgn));

    public static string[] Moves(string pgn) =>
        [.. Move().Matches(TagOrComment().Replace(pgn, " ")).Select(move => move.Value)];

    /// <summary>Every runner's laps. The order is reversed each time, so that a drift favours none of them.</summary>
    public static ILookup<string, Lap> Alternate(int repeats, IReadOnlyList<(string Name, Func<Lap> Run)> runners) =>
        Enumerable.Range(0, repeats)
            .SelectMany(repeat => repeat % 2 == 0 ? runners : runners.Reverse())
            .ToLookup(runner => runner.Name, runner =>
            {
                var lap = runner.Run();
                Console.Error.WriteLine(
                    $"{runner.Name}: {lap.Games} games in {lap.Cost.Seconds:0.00} s, {lap.TimeLosses} lost on time");
                return lap;
            });

    public Lap Fastchess(string limit, string value, params string[] flags) => Lap(
    [
        _peer, "-engine", $"cmd={_engine}", "name=plus", "-engine", $"cmd={_engine}", "name=minus",
        .. MinusOptions.Select(option => $"option.{option}"),
        "-each", "option.Hash=1", $"{limit}={value}", "timemargin=100", "-rounds", $"{pairs}", "-repeat",
        "-concurrency", $"{concurrency}", "-force-concurrency", "-openings", $"file={_book}", "format=epd",
        "-pgnout", $"file={Pgn}", .. flags,
    ]);

    public Lap Match(string limit, string value, params string[] flags) => Lap(
    [
        _bspsa, "match", .. Play(limit, value), .. MinusOptions.Select(option => $"--minus={option}"), .. flags,
    ]);

    /// <summary>Its parameters act only under a clock, so it too plays the same games.</summary>
    public Lap Tune(string limit, string value) => Lap(
        [
            _bspsa, "tune", "--data", $"data-{Guid.NewGuid():N}", "--param", "Slow Mover", "--param",
            "Move Overhead", .. Play(limit, value),
        ]);

    private string[] Play(string limit, string value) =>
    [
        "--engine", _engine, "--option", "Hash=1", $"--{limit}", value, "--time-margin", "100", "--pairs", $"{pairs}",
        "--concurrency", $"{concurrency}", "--book", _book, "--pgn", Pgn, "--resign", "off", "--draw", "off",
    ];

    private Lap Lap(string[] command)
    {
        File.Delete(bench.PathOf(Pgn));
        var cost = bench.Run(command);
        var text = LastPgn;
        return new Lap(
            cost,
            text.AsSpan().Count("[Result "),
            Moves(text).Length,
            text.AsSpan().Count("[Termination \"time forfeit\"]"));
    }

    [GeneratedRegex(@"\[[^\]]*\]|\{[^}]*\}")]
    private static partial Regex TagOrComment();

    [GeneratedRegex(@"[a-hKQRBNO]\S+")]
    private static partial Regex Move();
}
