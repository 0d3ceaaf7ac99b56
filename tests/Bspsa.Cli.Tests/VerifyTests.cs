using System.Text.Json.Nodes;

namespace Bspsa.Cli.Tests;

public sealed class VerifyTests : WarmTests
{
    [Fact]
    public async Task A_fixed_budget_plays_the_tuned_values_on_openings_that_the_tune_never_saw()
    {
        var pawnMoves = from file in "abcdefgh" from rank in "34" select $"{file}{rank}";
        var replies = from file in "abcd" select $"{file}6";
        var games = from move in pawnMoves from reply in replies select $"1. {move} {reply} *\n\n";
        Work.Write("book.pgn", string.Concat(games));
        await Work.Succeed([.. EngineTune(34, "log=heard"), "--book", "book.pgn"]);
        var tuned = (await Work.Status("t"))["Skill"].Shipped;
        var seen = Openings();
        ForgetHeard();

        var report = await Verify("--pairs", "30");
        Assert.Equal(("stronger", 30), (report.Verdict, report.Pentanomial.Sum()));
        Assert.Equal((34, 30, 64), (seen.Count, Openings().Count, seen.Union(Openings()).Count()));
        Assert.Equal(
            new HashSet<string> { "setoption name Skill value 30", $"setoption name Skill value {tuned}" },
            Heard("setoption name Skill").ToHashSet());
        Assert.Equal(report.Elo, (await Work.Status("t")).Verification?.Elo);
        (await Work.Run("verify", "t", "--pairs", "30")).Expect(0, "t's verification: already finished");
    }

    [Fact]
    public async Task A_sequential_test_stops_when_it_has_decided_and_survives_a_kill()
    {
        var tune = JudgeTune(40, ["noise=2", .. GateAfter(5)]);
        await Work.Succeed(tune);
        await Work.Succeed([.. tune, "--data", "whole"]);
        string[] test = ["--sprt", "0,20", "--concurrency", "1"];
        var whole = await Verify([.. test, "--data", "whole"]);
        Assert.Equal("passed", whole.Verdict);
        Assert.InRange(whole.Pairs.Done, 6, 500);

        var run = await StartToGate(["verify", "t", .. test]);
        run.Send(Signal.Kill);
        await run.Ended();
        await Work.UntilNothingRuns();
        OpenGate();
        var resumed = (await Work.Run(["verify", "t", "--json", .. test])).Expect(0, "resuming after 5 pairs");
        Assert.Equal(whole.Pentanomial, resumed.Json<MatchReport>().Pentanomial);
        Assert.Equal(whole.Elo, resumed.Json<MatchReport>().Elo);
    }

    [Fact]
    public async Task Values_that_gain_nothing_fail()
    {
        await Work.Succeed(JudgeTune(5, "scale=1e9", "noise=2"));
        Assert.Equal("failed", (await Verify("--sprt", "60,100", "--concurrency", "1")).Verdict);
        (await Work.Run("verify", "t", "--sprt", "5,0")).Expect(2, "two rising numbers");
    }

    [Fact]
    public async Task A_tune_can_end_with_its_verification()
    {
        var tune = await Work.Succeed([.. JudgeTune(40), "--verify"]);
        Assert.Contains("the tuned values are stronger", tune.Output);
        Assert.Equal("passed", (await Work.Status("t")).Verification?.Verdict);
    }

    [Fact]
    public async Task A_tune_that_found_nothing_has_its_best_guess_verified_and_exported()
    {
        var tune = await Work.Succeed([.. JudgeTune(200, "scale=1e9", "noise=2"), "--method", "adaptive"]);
        Assert.Contains("test its best guess with `bspsa verify t`", tune.Output, StringComparison.Ordinal);

        (await Work.Run("verify", "t", "--pairs", "1")).Expect(0, "this tests its best guess");

        var start = await Exported();
        var guess = await Exported("--best-guess");
        var pair = JsonNode.Parse((await Work.Succeed("export", "t@200", "--format", "pairs")).Output)!;
        Assert.False(JsonNode.DeepEquals(start, guess));
        Assert.True(JsonNode.DeepEquals(guess, pair["plus"]));
        Assert.True(JsonNode.DeepEquals(start, pair["minus"]));
    }

    private async Task<JsonNode?> Exported(params string[] flags) =>
        JsonNode.Parse((await Work.Succeed(["export", "t", "--format", "json", .. flags])).Output);

    private async Task<MatchReport> Verify(params string[] flags) =>
        (await Work.Succeed(["verify", "t", "--json", .. flags])).Json<MatchReport>();

    /// <summary>The positions that the games began from: the shortest of the commands.</summary>
    private HashSet<string> Openings()
    {
        var positions = Heard("position").ToLookup(line => line.Split(' ').Length);
        return [.. positions.MinBy(group => group.Key)!];
    }
}
