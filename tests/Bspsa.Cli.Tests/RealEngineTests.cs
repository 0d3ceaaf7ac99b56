namespace Bspsa.Cli.Tests;

public sealed class RealEngineTests : WorkspaceTests
{
    public static TheoryData<string> Examples { get; } =
        [.. Directory.GetFiles(Programs.Config(""), "*.conf").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Each_example_runs(string example)
    {
        await Work.Succeed("tune", Programs.Config(example), "--pairs", "1", "--verify", "false");
        var status = await Work.Status(Path.GetFileNameWithoutExtension(example));
        Assert.Equal(("finished", new Faults()), (status.State, status.Faults with { TimeLosses = 0 }));
    }

    [Fact]
    public async Task Stockfish_is_tuned_towards_more_skill()
    {
        Work.Write("level.csv", "name,start,min,max,c_end\nSkill Level,6,0,20,6\n");
        await Work.Succeed(
            [.. Tune(40), "--engine", "stockfish", "--option", "Hash=1", "--params", "level.csv", "--depth", "4"]);
        Assert.InRange((await Work.Status("t"))["Skill Level"].Value, 7, 20);
    }

    [Fact]
    public async Task The_sample_engine_learns_what_a_queen_is_worth()
    {
        Work.Write("queen.csv", "name,start,min,max\nQueenValue,500,500,1600\n");
        await Work.Succeed(
            [.. Tune(60), "--engine", "bspsa-sample-engine", "--depth", "2", "--params", "queen.csv"]);
        Assert.InRange((await Work.Status("t"))["QueenValue"].Value, 650, 1600);
    }

    [Fact]
    public async Task Stockfish_plays_Chess960_and_castles_in_it()
    {
        // The book's content implies Chess960, and castling is the only mate in one.
        Work.Write("960.epd", "2rkr3/2p1p3/8/8/8/8/8/1RK5 w B - 0 1\n");
        string[] tune = [.. Tune(2), "--engine", "stockfish", "--param", "Skill Level", "--nodes", "300"];
        await Work.Succeed([.. tune, "--chess960", "--pgn", "t.pgn"]);
        Assert.Equal(4, Tags(Work.Read("t.pgn"), "Variant").Count);
        Assert.Equal(new Faults(), (await Work.Status("t")).Faults);
        await AssertGames("t.pgn", await Work.Pairs("t"));

        await Work.Succeed(
            "match", "--engine", "stockfish", "--depth", "3", "--pairs", "1", "--book", "960.epd", "--pgn", "m.pgn");
        Assert.Equal(2, Work.Read("m.pgn").AsSpan().Count("1. O-O-O#"));
    }

    [Fact]
    public async Task A_match_reports_from_the_plus_side_and_stores_nothing()
    {
        var match = await Work.Succeed(
            "match", Programs.Config("toga.conf"), "--plus-params", Programs.Config("toga.csv"),
            "--depth", "2", "--seed", "1", "--pairs", "20", "--json");
        var report = match.Json<MatchReport>();
        Assert.Equal((20, new Faults()), (report.Pentanomial.Sum(), report.Faults));
        Assert.InRange(report.Elo, -2000, -50);
        Assert.False(Work.Has(".bspsa"));
    }
}
