namespace Bspsa.Cli.Tests;

public sealed class JudgeTests : WarmTests
{
    [Fact]
    public async Task The_example_judge_improves_its_controller()
    {
        await Work.Succeed([.. Tune(100), Programs.Config("pid.conf")]);
        var verification = await Work.RunAlone("verify", "t", "--pairs", "20", "--json");
        Assert.Equal("stronger", verification.Expect(0).Json<MatchReport>().Verdict);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(200)]
    public async Task On_noise_alone_a_tune_prints_no_gain_and_says_that_nothing_has_been_found(int pairs)
    {
        var tune = await Work.Succeed([.. JudgeTune(pairs, "scale=1e9", "noise=2"), "--method", "adaptive"]);

        Assert.Contains("next: Nothing has been found", tune.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("expected", tune.Output, StringComparison.Ordinal);
        Assert.All((await Work.Status("t")).Parameters, one => Assert.Equal(one.Start, one.Value));
    }

    [Theory]
    [InlineData("fault=crash", 1, 0)]
    [InlineData("fault=answer", 0, 1)]
    public async Task One_fault_is_retried_and_counted_and_changes_nothing(string fault, int crashes, int badAnswers)
    {
        string[] judge = [fault, """answer={"id": 4, "w": 7}""", "after=3", "once=marker"];
        (await Work.Run(JudgeTune(8, judge))).Expect(0, "pair 4 is played again");
        await Work.Succeed([.. JudgeTune(8), "--name", "honest"]);
        var status = await Work.Status("t");
        Assert.Equal(new Faults(Crashes: crashes, BadAnswers: badAnswers), status.Faults);
        Assert.Equal((await Work.Status("honest")).Theta, status.Theta);
    }

    [Fact]
    public async Task A_judge_that_keeps_failing_stops_the_tune_which_can_be_resumed()
    {
        var tune = JudgeTune(5, "fault=crash", "while=broken");
        Work.Write("broken", "");
        (await Work.Run(tune)).Expect(1, "failed 4 times", "exit code 3", "asked: {\"id\":1,", "last words");
        var status = await Work.Status("t");
        Assert.Equal(("failed", 0, new Faults(Crashes: 4)), (status.State, status.Pairs.Done, status.Faults));

        File.Delete(Work.PathOf("broken"));
        await Work.Succeed(tune);
        Assert.Equal("finished", (await Work.Status("t")).State);
    }

    [Fact]
    public async Task A_judge_that_hangs_is_retried_and_never_scored()
    {
        var tune = await Work.RunAlone([.. JudgeTune(5, "fault=hang"), "--timeout", "0.2"]);
        tune.Expect(1, "no answer in 0.2 s", "--timeout");
        var status = await Work.Status("t");
        Assert.Equal((0, new Faults(Hangs: 4)), (status.Pairs.Done, status.Faults));
        await Work.UntilNothingRuns();
    }

    [Fact]
    public async Task A_match_takes_missing_values_from_the_parameter_file()
    {
        var match = await Work.Succeed(
            "match", "--judge", Programs.Judge("log=heard"), "--params", "p.csv", "--plus", "A=50",
            "--pairs", "20", "--json");
        Assert.Equal("stronger", match.Json<MatchReport>().Verdict);
        Assert.Equal(20, Heard().Count);
        Assert.All(Heard(), line => Assert.EndsWith("""plus":{"A":50,"B":80},"minus":{"A":20,"B":80}}""", line));
    }
}
