namespace Bspsa.Cli.Tests;

public sealed class FaultPolicyTests : WarmTests
{
    [Fact]
    [Trait("Speed", "Quick")]
    public async Task A_pair_is_replayed_after_one_fault_and_the_tune_is_unchanged()
    {
        await Work.Succeed([.. EngineTune(4), "--name", "honest"]);
        string[] engine = ["fault=answer", "answer=bestmove 0000", "after=30", "once=marker"];
        (await Work.Run([.. EngineTune(4, engine), "--pgn", "t.pgn"])).Expect(0, "is played again", "'0000'");
        var pairs = await Work.Pairs("t");
        Assert.Equal(await Work.Pairs("honest"), pairs);
        Assert.Equal(new Faults(IllegalMoves: 1), (await Work.Status("t")).Faults);
        await AssertGames("t.pgn", pairs);
    }

    [Fact]
    public async Task Values_that_crash_the_engine_lose_so_the_tune_moves_away_from_them()
    {
        (await Work.Run([.. EngineTune(1, "fault=crash", "when=Skill>30"), "--pgn", "t.pgn"])).Expect(0, "forfeited");
        var status = await Work.Status("t");
        Assert.Equal(new Faults(Crashes: 3), status.Faults);
        Assert.InRange(status["Skill"].Value, 0, 29);
        await AssertGames("t.pgn", await Work.Pairs("t"));
    }

    [Fact]
    public async Task The_first_forfeit_is_reported_in_full_and_kept_with_where_faults_cluster()
    {
        Work.Write("skill.csv", "name,start,min,max,c_end\nSkill,55,0,100,10\nMargin,50,0,100,10\n");
        var tune = await Work.Run(EngineTune(40, "fault=crash", "when=Skill>75"));
        tune.Expect(0, "is forfeited", "values: Skill=", "position fen ");
        Assert.Equal(1, tune.Errors.AsSpan().Count("last words"));

        var status = await Work.Status("t");
        var first = Assert.Single(status.FaultReports);
        Assert.True(first is { Kind: "crash", Forfeit: true } && status.Faults.Crashes > 3);
        Assert.Contains("high end of 'Skill'", status.Warnings[^1]);
        Assert.Matches(@"^\d+ of 80 games were forfeited$", Assert.Single(status.Warnings[..^1]));
        Assert.Matches("(?s)values: Skill=.*position fen .*last words", (await Work.Succeed("status", "t")).Output);
        Assert.DoesNotContain("last words", (await Work.Succeed("report", "t")).Output);
    }

    [Fact]
    public async Task An_engine_that_keeps_failing_stops_the_tune_which_can_be_resumed()
    {
        var tune = EngineTune(2, "fault=crash", "while=broken");
        Work.Write("broken", "");
        var failed = (await Work.Run(tune)).Expect(1, "values: Skill=", "position fen ", "last words", "to resume");
        Assert.Equal("", failed.Output);
        var status = await Work.Status("t");
        Assert.Equal(("failed", 0, new Faults(Crashes: 4)), (status.State, status.Pairs.Done, status.Faults));
        Assert.Contains("last words", status.Reason);

        File.Delete(Work.PathOf("broken"));
        await Work.Succeed(tune);
        Assert.Equal("finished", (await Work.Status("t")).State);
    }

    [Fact]
    public async Task An_engine_that_hangs_under_a_clock_is_replaced_and_counted()
    {
        var engine = Programs.Engine("fault=hang", "once=marker");
        (await Work.RunAlone([.. Tune(1), .. engine, "--param", "Skill", "--tc", "0.5"])).Expect(0);
        Assert.NotEqual(0, (await Work.Status("t")).Faults.Hangs);
        await Work.UntilNothingRuns();
    }

    [Fact]
    public async Task Frequent_time_losses_are_counted_and_warned_of()
    {
        string[] tune = [.. Tune(2), .. Programs.Engine("delay=50"), "--param", "Skill", "--tc", "0.001"];
        (await Work.Run([.. tune, "--time-margin", "0"])).Expect(
            0, "4 of 4 games were lost on time", "position fen ");
        Assert.Equal(4, (await Work.Status("t")).Faults.TimeLosses);
    }
}
