namespace Bspsa.Cli.Tests;

public sealed class LimitTests : WarmTests
{
    [Theory]
    [InlineData("tune", "nodes", "info=depth 9 score cp 1 nodes 900000")]
    [InlineData("tune", "depth", "silent")]
    [InlineData("match", "depth", "info=depth 9 score cp 1")]
    [InlineData("check", "depth", "info=depth 9 score cp 1")]
    public async Task An_engine_that_ignores_its_limit_is_named_before_any_game(
        string command, string limit, string how)
    {
        string[] rest = command switch
        {
            "check" => ["--param", "Skill"],
            "tune" => ["--param", "Skill", $"--{limit}", "3", "--pairs", "1"],
            _ => [$"--{limit}", "3", "--pairs", "1"],
        };

        var outcome = await Work.Run([command, .. Programs.Engine($"ignores={limit}", how), .. rest]);

        Assert.DoesNotContain("--timeout", outcome.Expect(2, $"ignores `go {limit}`").Errors);
        Assert.False(Work.Has(".bspsa"));
    }

    [Fact]
    public async Task One_that_stops_by_itself_far_beyond_the_limit_plays_with_a_note()
    {
        var engine = Programs.Engine("info=depth 9 score cp 1");

        var outcome = await Work.Run(["match", .. engine, "--depth", "1", "--pairs", "1"]);

        outcome.Expect(0, "ignores `go depth`, so its searches are not as long as was asked");
    }

    [Fact]
    public async Task A_check_says_how_far_it_is_while_the_engine_keeps_it_waiting()
    {
        Work.Write("gate", "");
        var check = Work.Start(["check", .. Programs.Engine(GateAfter(3)), "--param", "Skill"]);

        await check.Until(() => check.Errors.Contains("0 of 1 parameters have changed"), "it gave its progress");
    }
}
