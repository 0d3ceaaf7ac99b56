using System.Text.RegularExpressions;
using Bspsa.Chess;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;
using Bspsa.Matches.Games;

namespace Bspsa.Matches.Tests;

public sealed class EnginePlayTests : IDisposable
{
    private static readonly Lazy<PairOutcome> Honest = new(() =>
    {
        using var bench = new Bench();
        return bench.Engines("").Play(Bench.Order);
    });

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_pair_is_one_opening_with_colours_swapped()
    {
        var (w, pgn, faults) = Honest.Value;
        Assert.Equal(2, w);
        Assert.Empty(faults);
        Assert.Matches(
            @"(?s)""7\.1"".*White ""Test Engine plus"".*1-0.*""7\.2"".*White ""Test Engine minus"".*0-1", pgn);
        Assert.Equal(2, pgn.AsSpan().Count("1. d4 {book} d5 {book}"));
    }

    [Theory]
    [InlineData("fault=slow|at=start")]
    [InlineData("crlf")]
    [InlineData("cr")]
    [InlineData("banner=\uFEFFWelcome!|banner=|banner=bestmove a1a1|banner=option name|banner=readyok")]
    [InlineData("fault=garbage|at=uci")]
    [InlineData("fault=garbage")]
    [InlineData("fault=long-line|after=3|once=marker")]
    [InlineData("fault=flood|once=marker")]
    [InlineData("fault=flood-stderr|once=marker")]
    [InlineData("fault=flood|at=setoption")]
    [InlineData("fault=answer|at=ucinewgame|answer=bestmove a2a3")] // Late, after the next game began.
    [InlineData("fault=answer|at=position|answer=debug: my bestmove a2a3 is a guess")]
    [InlineData("fault=crash|at=quit")]
    [InlineData("fault=twice")]
    [InlineData("tune-build")]
    public void Harmless_oddities_change_no_move(string engine)
    {
        var outcome = _bench.Engines(engine).Play(Bench.Order);
        Assert.Empty(outcome.Faults);
        Assert.Equal(Moves(Honest.Value), Moves(outcome));
    }

    [Theory]
    [InlineData("score cp -700", "adjudication", "resigns")]
    [InlineData("pv a2a3 score mate -3", "adjudication", "resigns")]
    [InlineData("score cp 0", "adjudication", "level scores")]
    [InlineData("score cp -700 upperbound", "normal", "")]
    [InlineData("score cp 0 lowerbound", "normal", "")]
    [InlineData("score cp lots", "normal", "")]
    [InlineData("depth 1", "normal", "")]
    public void Only_sound_scores_adjudicate(string info, string termination, string reason)
    {
        var rules = Bench.Rules with { Draw = new DrawRule(20, 1, 1) };

        // An opponent that said the same would contradict a losing score.
        var plus = _bench.Launch($"info={info}");
        var minus = _bench.Launch("info=score cp 0");
        using var engines = new EnginePairPlayer(plus, rules, [new("Skill")], default, minus);
        var pgn = engines.Play(Bench.Order).Pgn;
        Assert.Equal(2, pgn.AsSpan().Count($"[Termination \"{termination}\"]"));
        Assert.Contains(reason, pgn.ReplaceLineEndings(" "));
    }

    [Fact]
    public void Processes_are_kept_and_hear_each_pairs_values()
    {
        var rules = Bench.Rules with { Options = new Dictionary<string, string> { ["hash"] = "4" } };
        var engines = _bench.Engines("log=heard", rules);
        engines.Play(Bench.Order);
        Assert.Equal(-2, engines.Play(Bench.Order with { Plus = [10], Minus = [90] }).W);
        Assert.Equal(2, _bench.Heard().Count);
        var plus = _bench.Heard().Single(lines => lines[4] == "setoption name Skill value 90");
        Assert.Equal(
            "uci|Hash value 4|Ponder value false|isready"
            + "|Skill value 90|Spare value 50|ucinewgame|isready|ucinewgame|isready"
            + "|Skill value 10|Spare value 50|ucinewgame|isready|ucinewgame|isready",
            string.Join('|', plus.Where((line, i) => line.Split(' ')[0] is not ("go" or "position")
                && plus.ElementAtOrDefault(i + 1)?.Split(' ')[0] != "position"))
                .Replace("setoption name ", "", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("depth 12 score cp 35", @"\{\+0\.35/12 \d+\.\d{3}s\}")]
    [InlineData("depth 3 score mate -2", @"\{-M4/3 \d+\.\d{3}s\}")]
    public void The_PGN_has_each_moves_search_and_each_sides_values(string info, string comment)
    {
        var pgn = _bench.Engines($"info={info}").Play(Bench.Order).Pgn;
        Assert.Matches(comment, pgn.ReplaceLineEndings(" "));
        Assert.Contains("[WhiteValues \"Skill=90\"]\n[BlackValues \"Skill=10\"]", pgn);
        Assert.Contains("[WhiteValues \"Skill=10\"]\n[BlackValues \"Skill=90\"]", pgn);
    }

    [Fact]
    public void A_long_game_outgrows_no_buffer()
    {
        string[] shuffle = ["g1f3", "g8f6", "f3g1", "f6g8"];
        var game = new Game(new Opening(Fen.Standard, []), chess960: false);
        var request = new SearchRequest(game, new SearchLimit(Nodes: long.MaxValue));
        for (var ply = 0; ply < 2000; ply++)
        {
            Assert.True(game.TryPlay(System.Text.Encoding.ASCII.GetBytes(shuffle[ply % 4])));
            Assert.True(request.Next(null, null).EndsWith("\ngo nodes 9223372036854775807\n"u8));
        }
    }

    /// <summary>Less the date and the times, which move the line breaks too.</summary>
    private static string Moves(PairOutcome outcome) =>
        Regex.Replace(outcome.Pgn.ReplaceLineEndings(" "), @"\[Date [^\]]*\]|\d+\.\d{3}s", "");
}
