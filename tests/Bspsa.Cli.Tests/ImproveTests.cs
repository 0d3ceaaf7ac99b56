namespace Bspsa.Cli.Tests;

/// <summary>Each step is bounded by its pairs and not by its hours, so that no result depends on the load.</summary>
public sealed class ImproveTests : WarmTests
{
    private readonly Repository _repository;

    public ImproveTests()
    {
        _repository = NumberEngine.Create(Work);
        _repository.Commit();
    }

    [Fact]
    public async Task A_pass_becomes_a_new_branch_after_a_kill_and_a_lost_cache_and_nothing_else_is_touched()
    {
        string[] improve = Improve("rook_value", 110);
        var parent = _repository.Git("rev-parse", "HEAD");
        _repository.Git("branch", "bspsa/t");
        _repository.With("values.h", "// Staged.\n").Git("add", "values.h");
        _repository.With("main.c", "// Not staged.\n");
        var changes = _repository.Git("status", "--porcelain", "--ignored");

        var first = Work.Start(improve);
        await first.UntilItSays("t's test: ");
        first.Dispose();
        await Work.UntilNothingRuns();
        Directory.Delete(Work.PathOf("cache"), recursive: true);
        var job = (await Work.Succeed(improve)).Json<Improvement>();

        Assert.Equal(("passed", "bspsa/t-2"), (job.Verdict, job.Branch));
        Assert.Equal(changes, _repository.Git("status", "--porcelain", "--ignored"));
        Assert.Equal($"{parent}\n{parent}\n{parent}", _repository.Git("rev-parse", "HEAD", "bspsa/t", "bspsa/t-2^"));
        var line = Assert.Single(job.Lines);
        Assert.InRange(line.Elo!.Value, 50, 2000);
        Assert.Equal("1\t1\tmain.c", _repository.Git("diff", "--numstat", "main", "bspsa/t-2"));
        Assert.Contains(line.After, _repository.Git("show", "bspsa/t-2:main.c"));
        var message = _repository.Git("log", "-1", "--format=%B", "bspsa/t-2");
        Assert.Contains($"at depth 1:\n{string.Join('\n', job.Test!.Block)}", message);
        Assert.Contains($"at depth 3:\n{string.Join('\n', job.LongerTest!.Block)}", message);
        Assert.EndsWith($"Bench: {(await Work.Status("t"))["rook_value"].Shipped + 120}", message);

        (await Work.Run(improve)).Expect(0, "already finished");
        Assert.Single((await Work.Succeed("status", "--json", "--state", "passed")).Json<Status[]>());
        (await Work.Run([.. improve, "--depth", "2"])).Expect(2, "it had --depth 1", "it did not have --depth 2");
        (await Work.Run([.. improve, "--hours", "0.5"])).Expect(2, "a budget can only grow");
        (await Work.Run("tune", "--name", "t")).Expect(2, "'t' is an improvement");
    }

    [Fact]
    public async Task With_nothing_to_gain_it_says_so_and_more_hours_tune_on()
    {
        string[] improve = [.. Improve("QUEEN_VALUE", 40), "--pairs", "20"];

        var first = (await Work.Succeed(improve)).Json<Improvement>();
        var second = (await Work.Succeed([.. improve, "--hours", "2", "--pairs", "40"])).Json<Improvement>();

        Assert.All([first, second], job => Assert.StartsWith("Nothing was proved.", job.Outcome[0]));
        Assert.All([first, second], job => Assert.Null(job.Branch));
        Assert.Equal(40, (await Work.Status("t")).Pairs.Done);
        Assert.Equal("* main", _repository.Git("branch"));
    }

    [Fact]
    public async Task A_commit_that_is_clearly_weaker_at_the_longer_clock_does_not_pass_however_often_it_is_tried()
    {
        Rewrite("board.h", "search(&board, nodes, is_keen)", "search(&board, nodes, is_keen != (line[9] == '3'))");
        string[] improve = Improve("rook_value", 110);

        var first = (await Work.Run(improve)).Expect(0, "t: the commit has passed its test").Json<Improvement>();
        var second = (await Work.Succeed([.. improve, "--hours", "2", "--pairs", "160"])).Json<Improvement>();

        Assert.Equal(("passed", "weaker", null), (first.Test!.Verdict, first.Verdict, first.Branch));
        Assert.Equal((2, "weaker"), (second.Round, second.Verdict));
        Assert.Contains("(-2.94, 3.51)", first.Test.Block[2]);
        Assert.Contains("(-2.94, 4.61)", second.Test!.Block[2]);
        Assert.Equal("* main", _repository.Git("branch"));
    }

    [Fact]
    public async Task Tuning_options_are_found_and_a_url_with_no_bench_gets_a_patch()
    {
        const string Options = """
            printf("option name Keenness type spin default %d min 0 max 40\n"
                "option name Margin type spin default %d min 0 max 90\n"
                "option name Bonus type spin default %d min 0 max 90\n"
                "option name Hash type spin default 1 min 1 max 90\nuciok\n", Keenness, Margin, Bonus);
            sscanf(line, "setoption name Keenness value %d", &Keenness);
            """;
        Rewrite("values.h", "#define", "int Keenness = 0;\nint Margin = 30;\nint Bonus = 45;\n#define");
        Rewrite("board.h", "puts(\"option name Centre type spin default 10 min 0 max 40\\nuciok\");", Options);
        Rewrite("board.h", "search(&board, nodes, is_keen)", "search(&board, nodes + Keenness, Keenness > 0)");
        string[] improve = [.. Common, "--repo", $"file://{_repository.Folder}", "--bench", "off", "--no-check"];

        var job = (await Work.Succeed(improve)).Json<Improvement>();

        Assert.StartsWith("Tune 3 options at depth 1", job.Plan[0]);
        Assert.Equal(("passed", null), (job.Verdict, job.Branch));
        Assert.Contains("no bench", Assert.Single(job.Unproved));
        _repository.Git("am", job.Patch!);
        Assert.DoesNotContain("Keenness = 0;", Work.Read("plain/values.h"));
        Assert.Contains(job.Test!.Block[0], _repository.Git("log", "-1", "--format=%B"));
    }

    [Fact]
    public async Task Numbers_are_tuned_where_most_of_the_tuning_options_could_not_be_written()
    {
        const string Options = """
            printf("option name Keenness type spin default %d min 0 max 40\n"
                "option name Margin type spin default %d min 0 max 90\n"
                "option name Bonus type spin default %d min 0 max 90\n", Keenness, Margin, Bonus);
            for (int i = 1; i <= 4; i++) printf("option name Term%d type spin default %d min 0 max 900\n", i, 37 * i);
            puts("uciok");
            """;
        Rewrite("values.h", "#define", "int Keenness = 0;\nint Margin = 30;\nint Bonus = 45;\n#define");
        Rewrite("board.h", "puts(\"option name Centre type spin default 10 min 0 max 40\\nuciok\");", Options);

        var outcome = await Work.Succeed([.. Common, "--repo", NumberEngine.Folder, "--pairs", "2", "--no-check"]);

        Assert.Contains(" numbers in ", outcome.Json<Improvement>().Plan[0]);
    }

    [Fact]
    public async Task With_no_options_it_finds_the_search_and_the_weights_and_screens_their_numbers()
    {
        _repository.With("search.h", "#define RAZOR_MARGIN 240\n#define FUTILITY_MARGIN 75\n");
        Rewrite("main.c", "#include \"board.h\"", "#include \"board.h\"\n#include \"search.h\"");
        Rewrite("main.c", "nodes += ", "nodes += RAZOR_MARGIN + ");

        // So many hours serve every number, however slow a build is under load.
        var outcome = await Work.Succeed(
            [.. Common, "--repo", NumberEngine.Folder, "--hours", "100", "--pairs", "4", "--hold", "2"]);

        outcome.Expect(0, "plan: Tune 12 of 15 numbers in search.h, board.h, main.c, values.h");
        outcome.Expect(0, "can prove a gain of about", "'FUTILITY_MARGIN'");
        var tuned = (await Work.Status("t")).Parameters.Select(one => one.Name).ToList();
        Assert.Equal(12, tuned.Count);
        Assert.Equal("RAZOR_MARGIN", tuned[0]);
        Assert.Contains("QUEEN_VALUE", tuned);
        Assert.DoesNotContain("FUTILITY_MARGIN", tuned);
    }

    [Theory]
    [InlineData("Reach", false)]
    [InlineData("Reach", true)]
    [InlineData("THIRD_BONUS", false, "--no-check")]
    public async Task A_weight_that_is_seen_to_move_the_scores_is_tuned_before_better_names(
        string last, bool isMakefileBlind, params string[] flags)
    {
        const string Weights = """
            static const int FIRST_BONUS = 20;
            static const int SECOND_BONUS = 30;
            static const int THIRD_BONUS = 40;
            static const int Reach = 4;

            """;
        if (isMakefileBlind)
        {
            _repository.With("Makefile", NumberEngine.BlindMakefile);
        }

        _repository.With("eval.h", Weights);
        Rewrite("main.c", "#include \"board.h\"", "#include \"eval.h\"\n#include \"board.h\"");
        Rewrite("main.c", "nodes += ", "nodes += FIRST_BONUS + SECOND_BONUS + THIRD_BONUS + ");
        Rewrite("board.h", "int gain = ", "score += Reach;\nint gain = ");

        // Pairs at such a clock are taken to be so slow that only three numbers can be served.
        string[] budget = ["--tc", "600+1", "--hours", "10", "--concurrency", "1", "--pairs", "2", "--hold", "2"];
        await Work.Succeed(
            ["improve", "--name", "t", "--repo", NumberEngine.Folder, "--numbers", "eval.h", .. budget, .. flags]);

        var tuned = (await Work.Status("t")).Parameters.Select(one => one.Name);
        Assert.Equal(["FIRST_BONUS", "SECOND_BONUS", last], tuned);
    }

    [Fact]
    public async Task An_engine_that_leaves_a_shorter_clock_unused_is_tuned_at_the_tests()
    {
        string[] improve = ["improve", "--repo", NumberEngine.Folder, "--hours", "1", "--concurrency", "1"];

        var outcome = await Work.Run([.. improve, "--tc", "2.5+0.025", "--pairs", "2", "--no-check"]);

        outcome.Expect(0, "leaves most of its clock unused at 1+0.01", " at 2.5+0.025, for 3");
    }

    [Fact]
    public async Task Values_that_read_out_of_bounds_are_never_tested()
    {
        var outcome = await Work.Run(Improve("late_limit", 6, max: 40));

        outcome.Expect(1, "out of bounds at main.c:22", "Nothing was proved");
        var status = await Work.Status("t");
        Assert.Equal("failed", status.State);
        Assert.Contains("out of bounds", status.Reason);
    }

    [Theory]
    [InlineData("give --hours H", "--repo", "plain")]
    [InlineData("give --repo DIR|URL", "--hours", "1")]
    [InlineData("git allows no branch 'bspsa/a b'", "--repo", "plain", "--hours", "1", "--name", "a b")]
    public async Task A_mistake_is_named_before_any_build(string advice, params string[] flags)
    {
        (await Work.Run(["improve", .. flags])).Expect(2, advice);

        Assert.False(Work.Has("builds"));
    }

    private static string[] Common =>
    [
        "improve", "--name", "t", "--hours", "1", "--pairs", "100", "--depth", "1", "--seed", "1", "--concurrency", "1",
        "--json",
    ];

    /// <summary>A range that begins at the start lets the value only rise.</summary>
    private string[] Improve(string number, int min, int max = 900) =>
    [
        .. Common, "--repo", NumberEngine.Folder, "--params", NumberEngine.Parameters(Work, (number, min, max)),
        "--hold", "10", "--no-check",
    ];

    private void Rewrite(string file, string old, string text)
    {
        var source = Work.Read($"{NumberEngine.Folder}/{file}");
        Assert.Contains(old, source);
        _repository.With(file, source.Replace(old, text)).Commit();
    }
}
