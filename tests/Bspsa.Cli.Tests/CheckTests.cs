namespace Bspsa.Cli.Tests;

public sealed class CheckTests : WarmTests
{
    private static readonly string[] Checked = ["--no-check", "false", "--depth", "1"];

    [Fact]
    public async Task It_tells_what_acts_what_needs_a_restart_and_what_fails()
    {
        var engine = Programs.Engine(
            "many=2", "acts=p0", "acts=p1", "acts=Margin", "stale=p1", "fault=crash", "when=Margin<1");
        string[] check = ["check", .. engine, "--param", "*", "--depth", "2"];
        var report = (await Work.RunAlone([.. check, "--json"])).Expect(0).Json<Report>();

        Assert.Equal(
            ["p0 True False ", "p1 True True ", "Skill True False ", "Margin True False 0", "Spare False False "],
            report.Parameters.Select(p => $"{p.Name} {p.Acts} {p.NeedsRestart} {string.Join(',', p.FailsAt)}"));
        var words = (await Work.Succeed(check)).Output;
        Assert.Contains("not seen to act may still act under a clock", words);
        Assert.Matches(@"(?s)With Margin=0, the engine .*exit code 3.*position fen .*last words", words);
        Assert.False(Work.Has(".bspsa"));
    }

    [Fact]
    public async Task A_slow_machine_still_searches_as_deep_as_the_games_before_it_calls_a_parameter_unseen()
    {
        var engine = Programs.Engine("acts=Margin", "from-depth=9", "delay=10");
        var check = await Work.Succeed(
            ["check", .. engine, "--param", "Margin", "--param", "Spare", "--depth", "9", "--json"]);

        Assert.Equal([true, false], check.Json<Report>().Parameters.Select(parameter => parameter.Acts));
        Assert.Contains("\"depth\": 9", check.Output);
    }

    [Fact]
    public async Task A_hang_at_an_end_is_a_failure()
    {
        var engine = Programs.Engine("fault=hang", "when=Skill>99");
        var check = await Work.Succeed(["check", .. engine, "--param", "Skill", "--depth", "1", "--json"]);
        Assert.Equal([100], Assert.Single(check.Json<Report>().Parameters).FailsAt);
    }

    [Fact]
    public async Task An_engine_that_is_not_deterministic_is_not_judged()
    {
        var check = await Work.Run(
            ["check", .. Programs.Engine("random"), "--param", "Spare", "--depth", "1", "--json"]);
        var report = check.Expect(0, "not deterministic").Json<Report>();
        Assert.Equal((false, true, false), (report.Deterministic, report.Parameters[0].Acts, report.NeedsRestart));
    }

    [Theory]
    [InlineData("toga2", "Material", true)]
    [InlineData("bspsa-sample-engine", "QueenValue", false)]
    public async Task A_real_engine_is_told_apart(string engine, string parameter, bool needsRestart)
    {
        var check = await Work.Succeed("check", "--engine", engine, "--param", parameter, "--depth", "4", "--json");
        var found = Assert.Single(check.Json<Report>().Parameters);
        Assert.Equal((true, needsRestart), (found.Acts, found.NeedsRestart));
    }

    [Fact]
    public async Task A_new_tune_warns_once_checked_and_status_keeps_the_warnings()
    {
        string[] engine = [.. Programs.Engine("fault=crash", "when=Margin<1", "log=heard"), "--param", "*"];
        (await Work.Run([.. Tune(1), .. engine, .. Checked])).Expect(0, "changed by 'Spare'", "with Margin=0");
        var status = await Work.Status("t");
        Assert.Equal((2, false), (status.Warnings.Length, status.Restarts));

        ForgetHeard();
        await Work.Succeed("tune", "--name", "t", "--pairs", "2");
        Assert.Equal(4, Heard("ucinewgame").Count);
    }

    [Theory]
    [InlineData("stale=Skill", "auto", true)]
    [InlineData("stale=Skill", "off", false)]
    [InlineData("crlf", "auto", false)]
    [InlineData("crlf", "on", true)]
    public async Task Fresh_processes_are_started_where_needed_or_asked_for(string habit, string flag, bool restarts)
    {
        await Work.Succeed([.. EngineTune(1, habit, "log=heard"), .. Checked, "--restart", flag]);
        Assert.Equal(restarts, (await Work.Status("t")).Restarts);

        ForgetHeard();
        await Work.Succeed("tune", "--name", "t", "--pairs", "5", "--concurrency", "1");
        var players = Directory.GetFiles(Work.Folder, "heard.*").Select(File.ReadAllLines)
            .Where(lines => lines.Contains("ucinewgame")).ToList();
        var mostValues = players.Max(
            lines => lines.Where(line => line.Contains("Skill", StringComparison.Ordinal)).Distinct().Count());
        Assert.Equal(restarts, mostValues == 1);
    }

    [Fact]
    public async Task An_engine_that_reads_its_values_once_is_still_tuned()
    {
        await Work.Succeed([.. EngineTune(25, "stale=Skill"), .. Checked]);
        Assert.InRange((await Work.Status("t"))["Skill"].Value, 40, 100);
    }

    [Fact]
    public async Task What_the_check_found_dead_stays_at_its_start()
    {
        string[] adaptive = ["--method", "adaptive"];
        await Work.Succeed([.. Tune(60), .. Programs.Engine("many=6"), "--param", "*", .. Checked, .. adaptive]);

        var status = await Work.Status("t");
        Assert.True(status["Skill"].Value > status["Skill"].Start);
        Assert.All(status.Parameters.Where(one => one.Name[0] == 'p'), dead => Assert.Equal(dead.Start, dead.Value));
    }

    private sealed record Report(bool Deterministic, bool NeedsRestart, Row[] Parameters);

    private sealed record Row(string Name, bool Acts, bool NeedsRestart, double[] FailsAt);
}
