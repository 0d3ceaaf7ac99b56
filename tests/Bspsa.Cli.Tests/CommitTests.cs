namespace Bspsa.Cli.Tests;

public sealed class CommitTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_tune_stays_on_its_commit_and_builds_it_again_if_the_cache_is_lost()
    {
        var repository = SmallEngine.Create(_work);
        var commit = repository.Commit();
        repository.With("src/main.c", "not committed, and not C");
        string[] tune = ["tune", "--repo", "small", "--param", "RookValue", "--depth", "1", "--no-check", "--pairs"];

        (await _work.Run([.. tune, "2"])).Expect(0, "uncommitted changes", $"building {commit[..8]}: make");
        repository.Commit();
        (await _work.Run([.. tune, "3"])).Expect(0, $"this stays on {commit[..8]}", "resuming after 2 pairs");
        Directory.Delete(_work.PathOf("cache"), recursive: true);
        (await _work.Run("tune", "--name", "small", "--pairs", "4")).Expect(0, $"building {commit[..8]}");

        Assert.Contains($"\"commit\": \"{commit}\"", (await _work.Succeed("status", "small", "--json")).Output);
        Assert.Equal("begun\nbegun\n", _work.Read("builds"));
    }

    [Theory]
    [InlineData("BUILD_FAILS", "HEAD", "failed with exit code 2", "main.c:1: error: never")]
    [InlineData("BUILD_WAITS_FOR", "HEAD", "did not end in 2 s", "--build-timeout")]
    [InlineData("", "--upload-pack=touch x", "is no ref", "give a branch")]
    [InlineData("", "$(touch x)", "has no branch, tag or commit", "$(touch x)")]
    public async Task A_bad_build_or_ref_plays_nothing(string variable, string revision, string cause, string detail)
    {
        SmallEngine.Create(_work).Commit();
        _work.Environment[variable == "" ? "UNUSED" : variable] = "never";
        var timeout = variable == "BUILD_WAITS_FOR" ? "2" : "600";

        var outcome = await _work.Run(
            "tune", "--repo", $"file://{_work.PathOf("small")}", $"--ref={revision}", "--build-timeout", timeout,
            "--param", "Rook*", "--depth", "1", "--pairs", "2");

        outcome.Expect(2, cause, detail);
        Assert.False(_work.Has(".bspsa"));
        Assert.Empty(Directory.GetFiles(_work.Folder, "x", SearchOption.AllDirectories));
        await _work.UntilNothingRuns();
    }

    [Fact]
    public async Task A_wrong_count_in_the_bases_message_names_the_base_and_its_flag()
    {
        var repository = SmallEngine.Create(_work);
        var wrong = repository.Commit("Begin\n\nBench: 5");
        repository.Commit($"Go on\n\nBench: {SmallEngine.Bench}");

        var test = await _work.Run("test", "--repo", "small", "--base-ref", "HEAD~", "--depth", "1", "--pairs", "1");

        test.Expect(2, $"the bench of the base {wrong[..8]}", "--base-bench off");
    }

    [Fact]
    public async Task Clocks_are_scaled_to_the_reference_speed_and_each_side_has_its_own()
    {
        SmallEngine.Create(_work).Commit();

        var outcome = await _work.Succeed(
            "test", "--repo", "small", "--tc", "2+0.02", "--base-tc", "1+0.01", "--reference-nps", "50000",
            "--pairs", "1", "--pgn", "t.pgn", "--time-margin", "60000");

        Assert.Contains("clocks times 0.10", outcome.Errors);
        Assert.Contains("[WhiteTimeControl \"0.2+0.002\"]\n[BlackTimeControl \"0.1+0.001\"]", _work.Read("t.pgn"));
        Assert.Contains("Conf  | 2.0+0.02s vs 1.0+0.01s\n", outcome.Output);
    }

    [Fact]
    public async Task A_test_of_two_binaries_resumes_and_its_block_counts_the_games_as_they_were_played()
    {
        string[] test =
        [
            "test", "--engine", "bspsa-sample-engine", "--base", Programs.Installed("stockfish"), "--depth", "1",
            "--new-option", "Mobility=5", "--base-option", "Skill Level=0", "--pgn", "t.pgn", "--pairs",
        ];

        Assert.Equal(10, (await _work.Succeed([.. test, "10", "--json"])).Json<MatchReport>().Pairs.Done);
        var outcome = (await _work.Run([.. test, "40"])).Expect(0, "resuming after 10 pairs");

        var games = _work.Read("t.pgn").Split("[Event ").Skip(1).ToList();
        int Wins(string white) => games.Count(game =>
            game.Contains(game.Contains($"[White \"{white}") ? "[Result \"1-0" : "[Result \"0-1"));
        var (wins, losses) = (Wins("bspsa sample"), Wins("Stockfish"));
        Assert.Contains($"Games | N: 80 W: {wins} L: {losses} D: {80 - wins - losses}\n", outcome.Output);
        Assert.Contains("Skill Level=0", games[0]);
        (await _work.Run([.. test, "40", "--option", "Hash=1"])).Expect(2, "has no option 'Hash'");
    }

    [Fact]
    public async Task Apply_writes_once_and_lists_what_it_leaves()
    {
        _work.Write("p.csv", "name,start,min,max\nA,20,0,100\nB,80,0,100\nC,50,0,100\nHeld,7,7,7\n");
        var source = "int A = 20, Held = 6;\r\nint B = 80;\r\n";
        _work.Write("src/a.c", source);
        _work.Write("src/b.c", "int B = 80;");
        await _work.Succeed("tune", "--name", "t", "--judge", Programs.Judge(), "--params", "p.csv", "--pairs", "200");
        var tuned = (await _work.Status("t"))["A"].Shipped;

        (await _work.Run("apply", "t", "--source", "src", "--dry-run")).Expect(0, "2 to change");
        Assert.Equal(source, _work.Read("src/a.c"));
        (await _work.Run("apply", "t", "--source", "src")).Expect(
            0, "'B' was not written: found more than once, at a.c:2 and b.c:1", "'C' was not written: not found");
        var again = (await _work.Run("apply", "t", "--source", "src")).Expect(0, "0 changed, 2 already right");

        Assert.Equal($"int A = {tuned}, Held = 7;\r\nint B = 80;\r\n", _work.Read("src/a.c"));
        Assert.Empty(again.Output);
    }
}
