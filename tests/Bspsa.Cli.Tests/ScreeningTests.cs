namespace Bspsa.Cli.Tests;

/// <summary>What happens to numbers in the source before the first game.</summary>
public sealed class ScreeningTests : WarmTests
{
    private readonly Repository _repository;

    public ScreeningTests()
    {
        _repository = NumberEngine.Create(Work);
        _repository.Commit();
    }

    [Fact]
    public async Task Numbers_that_fail_or_do_nothing_are_cut_or_set_aside_and_nothing_is_built_twice()
    {
        var file = NumberEngine.Parameters(
            Work,
            ("rook_value", 40, 220),
            ("unused_bonus", 15, 90),
            ("fragile_bishop", 110, 660),
            ("late_limit", 2, 12),
            ("WIDTH", 23, 25),
            ("QUEEN_VALUE", 40, 240));

        var first = await CheckAsync(file);
        var report = first.Json<Report>();
        Assert.Equal(
            [("rook_value", 40, 220), ("fragile_bishop", 110, 495), ("late_limit", 2, 6), ("QUEEN_VALUE", 40, 240)],
            report.Numbers.Select(number => (number.Name, number.Min, number.Max)));
        Assert.Collection(
            report.Left,
            unused => Assert.Equal("it was not seen to act, at 15 or at 90", unused.Why),
            width => Assert.Matches("does not build .*the width is fixed", width.Why));
        first.Expect(0, "'late_limit' is kept from 2 to 6: at 7", "reads or writes out of bounds at main.c:22");
        Assert.DoesNotContain("each build is clean", first.Errors);

        var builds = NumberEngine.Builds(Work);
        Assert.Equal(first.Output, (await CheckAsync(file)).Output);
        Assert.Equal(builds, NumberEngine.Builds(Work));
    }

    [Fact]
    public async Task An_engine_that_searches_only_under_a_clock_is_screened_for_its_failures()
    {
        _repository.With("board.h", Work.Read("plain/board.h").Replace("\"go\", 2", "\"go wtime\", 8")).Commit();
        var file = NumberEngine.Parameters(Work, ("unused_bonus", 15, 90), ("fragile_bishop", 330, 660));

        var tune = await Work.Run([.. Tune(1).SkipLast(1), "--repo", "plain", "--params", file, "--tc", "600+1"]);

        tune.Expect(0, "ignores `go depth`, so screening found only its failures", "is kept from 330 to 495");
        Assert.Equal(2, (await Work.Status("t")).Parameters.Length);
    }

    [Fact]
    public async Task A_makefile_that_misses_a_change_is_found_out_and_its_numbers_are_still_seen_to_act()
    {
        _repository.With("Makefile", NumberEngine.BlindMakefile).Commit();

        var check = await CheckAsync(NumberEngine.Parameters(Work, ("rook_value", 40, 220)));

        check.Expect(0, "so each build is clean");
        Assert.Equal("rook_value", Assert.Single(check.Json<Report>().Numbers).Name);
    }

    [Fact]
    public async Task Init_lists_the_numbers_with_no_build_and_a_tune_takes_its_files()
    {
        await Work.Succeed("init", "--repo", NumberEngine.Folder, "--numbers", "main.c:7-7", "--no-check");

        Assert.False(Work.Has("builds"));
        Assert.Contains("static const int rook_value = 110;", Work.Read("plain.csv"));
        Assert.Contains("\nrook_value,110,37,220,main.c:7:31,", Work.Read("plain.csv"));
        var check = await Work.Succeed("check", "plain.conf", "--depth", "1", "--json");
        Assert.Equal(["main.c:7:31"], Assert.Single(check.Json<Report>().Numbers).Sites);
    }

    [Theory]
    [InlineData("--numbers", "mian.c", "mian.c", "main.c")]
    [InlineData("--numbers", "main.c:1-3", "main.c", "no number")]
    [InlineData("--numbers", "Makefile", "Makefile", "language")]
    [InlineData("--params", "x,110,40,220,main.c:7:2", "main.c:7:2", "holds no number")]
    [InlineData("--params", "x,111,40,220,main.c:7:31", "main.c:7:31 holds 110", "the start is 111")]
    public async Task A_mistake_is_named_before_any_build(string flag, string value, string place, string cause)
    {
        var given = flag == "--params" ? Work.Write("bad.csv", $"name,start,min,max,site\n{value}\n") : value;

        var outcome = await Work.Run(
            "tune", "--repo", NumberEngine.Folder, flag, given, "--depth", "1", "--pairs", "4");

        outcome.Expect(2, place, cause);
        Assert.False(Work.Has("builds"));
        Assert.False(Work.Has(".bspsa"));
    }

    [Fact]
    public async Task Numbers_need_a_repository()
    {
        var outcome = await Work.Run(
            ["tune", .. Programs.Engine(), "--numbers", "main.c", "--depth", "1", "--pairs", "4"]);

        outcome.Expect(2, "--numbers: numbers in the source are tuned by building it; give --repo");
    }

    private Task<Outcome> CheckAsync(string file) =>
        Work.Succeed("check", "--repo", NumberEngine.Folder, "--params", file, "--depth", "1", "--json");

    private sealed record Report(Kept[] Numbers, Left[] Left);

    private sealed record Kept(string Name, string[] Sites, int Min, int Max);

    private sealed record Left(string Site, string Why);
}
