namespace Bspsa.Cli.Tests;

/// <summary>Tunes whose duels are built.</summary>
public sealed class NumberTuneTests : WarmTests
{
    private const int Hold = 3;

    private readonly Repository _repository;

    public NumberTuneTests()
    {
        _repository = NumberEngine.Create(Work);
        _repository.Commit();
    }

    [Fact]
    public async Task Numbers_and_an_option_are_held_together_and_a_kill_in_a_duel_or_a_build_loses_nothing()
    {
        var file = NumberEngine.Parameters(Work, ("rook_value", 40, 900), ("QUEEN_VALUE", 40, 900));
        File.AppendAllText(file, "Centre,10,0,40,\n");
        string[] tune = [.. Tune(file, pairs: 4 * Hold), "--concurrency", "1", "--pgn", "games.pgn"];

        var first = Work.Start(tune);
        await first.UntilItSays("concurrency 1");
        Work.Write("hold-builds", "");
        var builds = NumberEngine.Builds(Work);
        await first.Until(() => NumberEngine.Builds(Work) > builds, "a duel was being built");
        first.Dispose();
        File.Delete(Work.PathOf("hold-builds"));
        var second = Work.Start(tune);
        await second.Until(() => Work.Has("games.pgn") && Work.Read("games.pgn") != "", "a pair was played");
        second.Dispose();
        var kept = await Work.Pairs("t");
        (await Work.Succeed(tune)).Expect(0, "the budget gives each parameter only 1 duel,");

        var pairs = await Work.Pairs("t");
        Assert.Equal(kept, pairs.Take(kept.Count));
        Assert.Equal(Enumerable.Range(1, 4 * Hold), pairs.Select(pair => (int)pair.Ticket));
        var duels = pairs.Chunk(Hold).Select(duel => Assert.Single(duel.Select(Values).Distinct()));
        Assert.Equal(4, duels.Distinct().Count());
        Assert.Equal(["Centre", "rook_value", "QUEEN_VALUE"], pairs[0].Plus.Keys);
        Assert.Contains($"rook_value={pairs[0].Plus["rook_value"]}", Work.Read("games.pgn"));
        Assert.Equal("", _repository.Git("status", "--porcelain", "--ignored"));
    }

    [Theory]
    [InlineData("KNIGHT_VALUE", 400, "failed_build", "a knight is too dear")]
    [InlineData("fragile_bishop", 500, "crash", "failed at start-up")]
    public async Task A_side_that_does_not_build_or_start_loses_its_duel_and_the_tune_goes_on(
        string name, int highestSound, string kind, string report)
    {
        var file = NumberEngine.Parameters(Work, (name, 0, 1000));
        Work.Write("numbers.csv", Work.Read("numbers.csv").Replace("site", "site,c_end").TrimEnd() + ",200\n");

        await Work.Succeed([.. Tune(file, pairs: 2 * Hold), "--method", "spsa"]);

        var pairs = await Work.Pairs("t");
        var failed = pairs.FindAll(pair => Math.Max(pair.Plus[name], pair.Minus[name]) > highestSound);
        Assert.NotEmpty(failed);
        Assert.All(failed, pair => Assert.Equal(pair.Plus[name] > highestSound ? -2 : 2, pair.W));
        var status = await Work.Status("t");
        Assert.Equal("finished", status.State);
        Assert.Contains(report, Assert.Single(status.FaultReports, fault => fault.Kind == kind).Report);
    }

    [Fact]
    public async Task A_machine_that_cannot_build_any_values_stops_the_tune_and_blames_none()
    {
        var file = NumberEngine.Parameters(Work, ("rook_value", 40, 900));
        await Work.Succeed(Tune(file, pairs: Hold));
        Work.Write("break-builds", "");

        var outcome = await Work.Run(Tune(file, pairs: 9 * Hold));

        outcome.Expect(1, "no space left on device", "Every finished pair is kept");
        Assert.Empty((await Work.Status("t")).FaultReports);
    }

    [Fact]
    public async Task The_values_follow_their_sites_into_a_proved_commit_and_the_patch_is_the_same_change()
    {
        var tuned = await TuneUpwardsAsync("rook_value", max: 900);
        Work.Write("t.patch", (await Work.Succeed("export", "t", "--format", "patch")).Output);
        _repository.Git("checkout", "-b", "patched");
        _repository.Git("am", Work.PathOf("t.patch"));
        var patched = Work.Read("plain/main.c");
        _repository.Git("checkout", "main");
        const string Later = "// The source has moved on.\n\n";
        _repository.With("main.c", Later + Work.Read("plain/main.c")).Commit();
        _repository.Git("config", "user.name", "Test");
        _repository.Git("config", "user.email", "test@example.org");

        var applied = await Work.Succeed("apply", "t", "--source", NumberEngine.Folder, "--commit");

        applied.Expect(0, "search exactly as the tuned build", "as clean under the address and bounds sanitizers");
        Assert.Contains($"rook_value = {tuned};", patched);
        Assert.Equal(Later + patched, Work.Read("plain/main.c"));
        Assert.EndsWith($"Bench: {tuned + 120}", _repository.Git("log", "-1", "--format=%B"));
    }

    [Fact]
    public async Task A_tuned_value_that_reads_out_of_bounds_is_not_written()
    {
        Assert.InRange(await TuneUpwardsAsync("late_limit", max: 40), 7, 40);

        var outcome = await Work.Run("apply", "t", "--source", NumberEngine.Folder, "--check");

        outcome.Expect(1, "reads or writes out of bounds at main.c:22", "the files are as they were");
        Assert.Equal("", _repository.Git("status", "--porcelain"));
    }

    /// <summary>The range begins at the start, so the value can only rise. Returns where it has ended.</summary>
    private async Task<int> TuneUpwardsAsync(string name, int max)
    {
        var start = name == "late_limit" ? 6 : 110;
        var file = NumberEngine.Parameters(Work, (name, start, max));
        Work.Write("numbers.csv", Work.Read("numbers.csv").Replace("site", "site,c_end,r_end").TrimEnd() + ",8,0.5\n");
        await Work.Succeed([.. Tune(file, pairs: 3 * Hold), "--method", "spsa", "--concurrency", "1"]);
        var tuned = (int)(await Work.Status("t"))[name].Shipped;
        Assert.NotEqual(start, tuned);
        return tuned;
    }

    private static string Values(Pair pair) => string.Join(' ', pair.Plus.Values.Concat(pair.Minus.Values));

    private static string[] Tune(string file, int pairs) =>
    [
        "tune", "--name", "t", "--repo", NumberEngine.Folder, "--params", file, "--depth", "1", "--no-check",
        "--seed", "1", "--hold", $"{Hold}", "--pairs", $"{pairs}",
    ];
}
