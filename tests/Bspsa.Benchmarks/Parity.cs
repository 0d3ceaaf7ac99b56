using System.Text.RegularExpressions;
using Bspsa.Cli;
using Bspsa.Planning.Settings;

namespace Bspsa.Benchmarks;

/// <summary>Whether bspsa and fastchess play, end and annotate the same games.</summary>
internal static partial class Parity
{
    public static readonly CommandDefinition Definition = new(
        "parity",
        "The games of match beside fastchess's, at --nodes (default 1000), with fishtest's adjudication",
        [],
        null,
        [Racers.Peer, Keys.Engine, Keys.Nodes, Keys.Pairs, MatchKeys.Minus],
        invocation => Task.FromResult(Run(invocation.Flags)));

    private static ExitCode Run(GivenSettings flags)
    {
        var nodes = flags.Text(Keys.Nodes) ?? "1000";
        var pairs = flags.Whole(Keys.Pairs, 1, 100_000) ?? 500;
        flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        var racers = new Racers(bench, flags, pairs, Environment.ProcessorCount)
        {
            MinusOptions = [.. flags.All(MatchKeys.Minus).Select(given => given.Text)],
        };
        racers.Fastchess(
            "nodes", nodes, "-resign", "movecount=3", "score=600", "-draw", "movenumber=34", "movecount=8", "score=20");
        var theirs = Games(racers.LastPgn);
        racers.Match("nodes", nodes, "--resign", "600,3", "--draw", "20,8,34");
        var ours = Games(racers.LastPgn);

        var both = ours.Keys.Intersect(theirs.Keys).Select(key => (Key: key, Ours: ours[key], Theirs: theirs[key]))
            .ToList();
        string Same(Func<Played, string> part) => $"{both.Count(game => part(game.Ours) == part(game.Theirs))}";
        Bench.Print(
            ["games", "adjudicated", "same moves", "same result", "same length", "same scores and depths"],
            [
                [
                    $"{both.Count}", $"{both.Count(game => game.Theirs.IsAdjudicated)}",
                    Same(game => string.Join(' ', game.Moves)), Same(game => game.Result),
                    Same(game => $"{game.Moves.Length}"), Same(game => string.Join(' ', game.Scores)),
                ],
            ]);
        foreach (var (key, our, their) in both.Where(game => !game.Ours.Moves.SequenceEqual(game.Theirs.Moves)).Take(9))
        {
            Console.WriteLine($"{key}\n  bspsa:     {our}\n  fastchess: {their}");
        }

        return ExitCode.Done;
    }

    /// <summary>By opening, and by who had White.</summary>
    private static Dictionary<string, Played> Games(string pgn) => pgn.Split("[Event ").Skip(1)
        .Select(game => (Tags: Tag().Matches(game).ToLookup(tag => tag.Groups[1].Value, tag => tag.Groups[2].Value),
            Text: game[game.IndexOf("\n\n", StringComparison.Ordinal)..]))
        .DistinctBy(game => Key(game.Tags))
        .ToDictionary(game => Key(game.Tags), game => new Played(
            game.Tags["Result"].Single(),
            game.Tags["Termination"].Single() == "adjudication",
            Racers.Moves(game.Text),
            [.. Score().Matches(game.Text).Select(score => score.Groups[1].Value.TrimStart('+'))]));

    private static string Key(ILookup<string, string> tags) =>
        $"{string.Join(' ', tags["FEN"].Single().Split(' ')[..3])}, {tags["White"].Single().Split(' ')[^1]} as White";

    [GeneratedRegex(@"^\[(\w+) ""(.*)""\]", RegexOptions.Multiline)]
    private static partial Regex Tag();

    [GeneratedRegex(@"\{([-+]?[M\d.]+/\d+)")]
    private static partial Regex Score();

    private sealed record Played(string Result, bool IsAdjudicated, string[] Moves, string[] Scores)
    {
        public override string ToString() =>
            $"{Result} after {Moves.Length} plies, ending {string.Join(' ', Scores.TakeLast(8))}";
    }
}
