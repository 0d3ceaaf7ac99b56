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

    [Fact]
    public async Task Another_commit_for_a_stored_tune_is_refused_before_it_is_built()
    {
        var repository = SmallEngine.Create(_work);
        repository.Commit();
        string[] tune = ["tune", "--repo", "small", "--param", "RookValue", "--depth", "1", "--no-check", "--pairs"];
        await _work.Succeed([.. tune, "1"]);
        var later = repository.With("README", "Later.").Commit();

        var outcome = await _work.Run([.. tune, "2", "--ref", later]);

        outcome.Expect(2, later[..8], "--accept-changed-files");
        Assert.Equal("begun\n", _work.Read("builds"));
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
        var wins = Wins("bspsa sample");
        var losses = Wins("Stockfish");
        Assert.Contains($"Games | N: 80 W: {wins} L: {losses} D: {80 - wins - losses}\n", outcome.Output);
        Assert.Contains("Skill Level=0", games[0]);
        (await _work.Run([.. test, "40", "--option", "Hash=1"])).Expect(2, "has no option 'Hash'");
    }

    [Theory]
    [InlineData("--base-ref", "gone", "--base-ref: ")]
    [InlineData("--base-bench", "many", "--base-bench must be a node count")]
    [InlineData("--base-network", "gone", "the network")]
    public async Task A_mistake_in_the_base_is_found_before_any_build(string flag, string value, string said)
    {
        SmallEngine.Create(_work).Commit();

        var test = await _work.Run("test", "--name", "t", "--repo", "small", flag, value, "--depth", "1");

        test.Expect(2, said);
        Assert.False(_work.Has("builds"));
    }

    [Fact]
    public async Task Both_sides_are_built_by_one_compiler_and_again_when_it_or_its_flags_change()
    {
        var repository = SmallEngine.Create(_work);
        var makefile = _work.Read("small/src/Makefile").Replace("\tcc ", "\t$(CC) ");
        repository.With("src/Makefile", $"CC = gcc\n{makefile}").Commit();
        repository.With("src/Makefile", $"CC := clang-99\n{makefile}").Commit();
        async Task<string> Compilers(string version)
        {
            var script = $"#!/bin/sh\n[ $1 = --version ] && exec echo {version}\n"
                + $"echo {version} >> {_work.PathOf("used")}\nexec gcc \"$@\"";
            await _work.StartProgram("chmod", "+x", _work.Write("bin/clang-99", script)).Ended();
            _work.Write("used", "");
            await _work.Succeed("test", "--repo", "small", "--base-ref", "HEAD~", "--depth", "1", "--pairs", "1");
            return _work.Read("used");
        }

        Assert.Equal("", await Compilers("not-on-the-path"));
        _work.PutOnPath(_work.PathOf("bin"));
        Assert.Equal("1\n1\n", await Compilers("1"));
        Assert.Equal("", await Compilers("1"));
        Assert.Equal("2\n2\n", await Compilers("2"));
        _work.Environment["CFLAGS"] = "-O1";
        Assert.Equal("2\n2\n", await Compilers("2"));
    }

    [Fact]
    public async Task Two_networks_are_played_through_the_option_or_the_test_is_stopped()
    {
        // Its build ignores EVALFILE, as Stockfish's does.
        var script = $"#!/bin/sh\nexec '{Programs.TestEngine}' 'option=EvalFile type string default none' $HEEDS";
        new Repository(_work.PathOf("nets")).With("engine", script).Commit();
        string[] test =
        [
            "test", "--repo", "nets", "--build", "install engine $EXE", "--network", _work.Write("a", "first"),
            "--base-network", _work.Write("b", "second"), "--depth", "1", "--pairs", "1",
        ];

        (await _work.Run(test)).Expect(2, "given different networks, and search identically");
        (await _work.Run([.. test, "--base-network", "a"])).Expect(0, "cannot tell whether the base plays the network");
        _work.Environment["HEEDS"] = "acts=EvalFile";
        Assert.DoesNotContain("cannot tell whether", (await _work.Succeed(test)).Errors);
    }
}
