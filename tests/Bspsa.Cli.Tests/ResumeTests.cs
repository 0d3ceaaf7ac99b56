namespace Bspsa.Cli.Tests;

public sealed class ResumeTests : WarmTests
{
    private const string OnePosition = "rnbqkbnr/pppppppp/8/8/4P3/8/PPPP1PPP/RNBQKBNR b KQkq -\n";

    [Fact]
    public async Task A_finished_tune_plays_no_more_until_it_is_extended()
    {
        await Work.Succeed(JudgeTune(10));
        var first = await Work.Pairs("t");
        (await Work.Run(JudgeTune(10))).Expect(0, "already finished");
        (await Work.Run([.. JudgeTune(20), "--concurrency", "2"])).Expect(0, "resuming after 10 pairs");
        await Work.Succeed("tune", "--name", "t", "--pairs", "30");
        var pairs = await Work.Pairs("t");
        Assert.Equal(first, pairs.Take(10));
        Assert.Equal(Enumerable.Range(1, 30), pairs.Select(pair => (int)pair.Ticket).Order());
    }

    [Fact]
    public async Task Another_experiment_is_refused_with_each_difference()
    {
        await Work.Succeed(EngineTune(2));
        Work.Write("skill.csv", "name,start,min,max\nSkill,31,0,100\n");
        string[] changes = ["--depth", "2", "--seed", "5", "--method", "spsa", "--option", "Hash=8", "--resign", "off"];
        (await Work.Run([.. EngineTune(1), .. changes])).Expect(
            2,
            "depth was 1, and is now 2",
            "seed was 1, and is now 5",
            "method was bspsa, and is now spsa",
            "option 'Hash' was not given, and is now 8",
            "resign was 600,3, and is now off",
            "is now (start 31,",
            "a budget can only grow");
    }

    [Fact]
    public async Task A_running_tune_can_be_read_but_not_run_twice()
    {
        var tune = JudgeTune(9, GateAfter(4));
        var run = await StartToGate(tune);
        var status = await Work.Status("t");
        Assert.Equal(("running", new Progress(4, 9)), (status.State, status.Pairs));
        (await Work.Run(tune)).Expect(2, "already being run");
        await Work.Succeed([.. JudgeTune(3), "--name", "neighbour"]);

        OpenGate();
        (await run.Ended()).Expect(0);
        Assert.Equal(9, (await Work.Pairs("t")).Count);
    }

    [Fact]
    public async Task A_rebuilt_engine_or_a_changed_book_needs_a_flag()
    {
        await Build("option='Extra type spin default 5 min 0 max 9'");
        Work.Write("book.epd", OnePosition);
        string[] tune = [.. Tune(1), "--engine", "./engine", "--param", "Extra", "--depth", "1", "--book", "book.epd"];
        await Work.Succeed(tune);

        await Build("option='Extra type spin default 5 min 0 max 9' crlf");
        Work.Write("book.epd", OnePosition + OnePosition.Replace("4P3/8/PPPP1PPP", "3P4/8/PPP1PPPP"));
        string[] extend = ["tune", "--name", "t", "--pairs", "2"];
        (await Work.Run(tune)).Expect(2, "has been rebuilt", "book.epd has changed", "--accept-changed-files");
        (await Work.Run(extend)).Expect(2, "has been rebuilt", "book.epd has changed");
        await Work.Succeed([.. extend, "--accept-changed-files"]);
        (await Work.Run(extend)).Expect(0, "already finished");

        // It would ignore the values beyond its new range in silence.
        await Build("option='Extra type spin default 5 min 0 max 6'");
        (await Work.Run([.. extend, "--accept-changed-files"])).Expect(2, "goes beyond the engine's, 0 to 6");
    }

    [Theory]
    [InlineData("default.nnue", "Hash=16")]
    [InlineData("given.nnue", "EvalFile=given.nnue")]
    public async Task A_changed_network_needs_the_flag_too(string network, string option)
    {
        Work.Write(network, "weights");
        await Work.Succeed([.. EngineTune(1, "option=EvalFile type string default default.nnue"), "--option", option]);

        Work.Write(network, "Weights");
        string[] extend = ["tune", "--name", "t", "--pairs", "2"];
        (await Work.Run(extend)).Expect(2, "the option 'EvalFile'", "--accept-changed-files");
        await Work.Succeed([.. extend, "--accept-changed-files"]);
        (await Work.Run(extend)).Expect(0, "already finished");
    }

    [Fact]
    public async Task Resuming_by_name_says_when_it_changes_the_concurrency()
    {
        await Work.Succeed([.. JudgeTune(1), "--concurrency", "1000"]);
        (await Work.Run("tune", "--name", "t", "--pairs", "2")).Expect(0, "the concurrency was 1000, and is now");
        Assert.DoesNotContain("concurrency was", (await Work.Succeed("tune", "--name", "t", "--pairs", "3")).Errors);
    }

    [Theory]
    [InlineData("tune", "--engine", "bspsa-sample-engine", "--params", "params.csv")]
    [InlineData("demo", "--verify", "false")]
    public async Task A_tune_of_format_1_is_resumed_by_the_command_that_began_it(params string[] command)
    {
        // It is the released program that must read an old store.
        Work.Runner = null;
        foreach (var file in new[] { "bspsa.db", "params.csv" })
        {
            File.Copy(Path.Combine(AppContext.BaseDirectory, "stores", "format-1", file), Work.PathOf(file));
        }

        var resumed = await Work.Run(
        [
            .. command, "--name", "old", "--data", ".", "--depth", "1", "--tau", "0.6", "--method", "bspsa",
            "--pairs", "531", "--accept-changed-files",
        ]);
        Assert.DoesNotContain("checking", resumed.Expect(0, "resuming after 530 pairs").Errors);
    }

    [Fact]
    public async Task Whole_games_get_a_note_and_plies_cut_them_on_resuming_too()
    {
        string[] book = ["--book", Path.Combine(AppContext.BaseDirectory, "inputs", "whole-games.pgn")];
        (await Work.Run([.. EngineTune(1), .. book, "--name", "whole"])).Expect(0, "whole games", "--plies");

        await Work.Succeed([.. EngineTune(1, "log=heard"), .. book, "--plies", "4"]);
        ForgetHeard();
        await Work.Succeed("tune", "--name", "t", "--pairs", "2");

        Assert.Equal(4, Heard("position").Min(line => line.Split(" moves ")[1].Split(' ').Length));
        (await Work.Run([.. EngineTune(3, "log=heard"), .. book, "--plies", "6"])).Expect(2, "cut by --plies");
    }

    [Fact]
    public async Task The_PGN_file_is_restored_and_a_strangers_is_left_alone()
    {
        string[] tune = [.. EngineTune(3), "--pgn", "t.pgn"];
        await Work.Succeed(tune);
        var games = Work.Read("t.pgn");
        Work.Write("t.pgn", games[..(games.Length / 2)]);
        await Work.Succeed(tune);
        Assert.Equal(games, Work.Read("t.pgn"));

        Work.Write("t.pgn", "1. d4 *\n");
        (await Work.Run(tune)).Expect(2, "not those of 't'");
        Assert.Equal("1. d4 *\n", Work.Read("t.pgn"));
    }

    /// <summary>Another process writes it, since a fork of ours that held it open would keep it from running.</summary>
    private async Task Build(string arguments)
    {
        Work.Write("source", $"#!/bin/sh\nexec '{Programs.TestEngine}' {arguments}\n");
        (await Work.StartProgram("install", "source", "engine").Ended()).Expect(0);
    }
}
