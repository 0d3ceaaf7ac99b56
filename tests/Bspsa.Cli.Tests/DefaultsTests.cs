using System.Text.Json.Nodes;

namespace Bspsa.Cli.Tests;

/// <summary>What need not be typed, in an engine's own folder.</summary>
public sealed class DefaultsTests : WarmTests
{
    [Fact]
    public async Task Test_alone_plays_this_branch_against_where_it_left_main()
    {
        Work.Write(".gitignore", "/*\n!/src\n");
        var repository = SmallEngine.Create(Work, ".");
        var fork = repository.Commit();
        repository.With("src/NOTES", "Main moves on.").Commit();
        Work.Write(".bspsa.conf", "depth = 1\nsprt = \"-100,-99\"\npairs = 7\n");

        (await Work.Run("test")).Expect(2, "'HEAD' is part of the main branch", "--base-ref");
        repository.Git("switch", "--quiet", "--create", "idea", fork);
        var idea = repository.With("src/IDEA", "").Commit();

        var test = await Work.Run("test", "--pairs", "1");
        test.Expect(0, ".bspsa.conf gives depth, sprt", $"{idea[..8]} against {fork[..8]}");
    }

    [Fact]
    public async Task The_folders_defaults_give_way_to_flags_and_leave_a_resumed_tune_alone()
    {
        Work.Write(".bspsa.conf", "data = elsewhere\nrepo = absent\nbuild = false\ntc = \"9+1\"\nhours = 5\n");

        await Work.Succeed(EngineTune(1));
        await Work.Succeed("tune", "--name", "t", "--pairs", "2", "--hours", "6");

        Assert.True(Work.Has("elsewhere/bspsa.db"));
        Assert.Matches(@"t: finished, bspsa, 2 pairs\n", (await Work.Succeed("status")).Output);
        Work.Write(".bspsa.conf", "\nserver = \"http://127.0.0.1\"\n");
        (await Work.Run("status")).Expect(2, ".bspsa.conf:2: there is no setting 'server'");
    }

    [Theory]
    [InlineData("100", "0", "t-at-600+1")]
    [InlineData("0", "100", "t")]
    public async Task Only_a_test_that_passes_is_played_at_the_longer_clock(string skill, string baseSkill, string last)
    {
        var test = await Work.Succeed(
        [
            "test", "--name", "t", .. Programs.Engine(), "--new-option", $"Skill={skill}", "--base-option",
            $"Skill={baseSkill}", "--depth", "1", "--sprt", "0,100", "--seed", "1", "--then", "600+1",
            "--concurrency", "1", "--json",
        ]);

        var result = JsonNode.Parse(test.Output)!;
        Assert.Equal(last, (string?)result["name"]);
        Assert.Equal(last == "t" ? null : "passed", (string?)result["first"]?["verdict"]);
        Assert.Contains(last == "t" ? "D=1" : "600.0+1.00s", (string?)result["block"]![1]);
    }

    [Theory]
    [InlineData("say what to tune")]
    [InlineData("there is no tune 'absent'", "--from", "absent")]
    [InlineData("--define must be NAME or NAME=VALUE", "--define", "A; touch x")]
    public async Task A_mistake_that_needs_no_build_waits_for_none(string said, params string[] flags)
    {
        NumberEngine.Create(Work).Commit();

        (await Work.Run([.. Tune(1), "--repo", NumberEngine.Folder, "--depth", "1", .. flags])).Expect(2, said);

        Assert.False(Work.Has("builds"));
    }

    [Fact]
    public async Task Status_watches_a_tune_until_it_ends()
    {
        var tune = await StartToGate(JudgeTune(3, GateAfter(1)));
        var watch = Work.Start("status", "t", "--watch");
        await watch.Until(() => watch.Output.Contains("t: running", StringComparison.Ordinal), "it showed the tune");

        OpenGate();

        Assert.Contains("t: finished, bspsa, 3/3 pairs", (await watch.Ended()).Expect(0).Output);
        (await tune.Ended()).Expect(0);
    }
}
