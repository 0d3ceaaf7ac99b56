using System.Text.Json.Nodes;

namespace Bspsa.Cli.Tests;

/// <summary>Engines and repositories with the habits that real ones have. Most are in the folder Odd.</summary>
public sealed class OddInputTests : WarmTests
{
    private const string Pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a21\nsize 12345\n";

    [Fact]
    public async Task Scores_from_whites_side_are_named_and_make_nobody_resign()
    {
        var check = await Work.Run(["check", .. OddEngine("white-scores"), "--param", "Move Overhead", "--depth", "1"]);
        var match = await PlayOddEngine("white-scores", "black-far-ahead.epd", "--depth", "4");

        check.Expect(0, "gives its scores from White's side");
        match.Expect(0);
        Assert.Equal(["0-1", "0-1"], Tags(Work.Read("games.pgn"), "Result"));
    }

    [Fact]
    public async Task A_bare_king_cannot_win_on_time()
    {
        var match = await PlayOddEngine("slow-black", "lone-king.epd", "--tc", "0.3+0");

        match.Expect(0);
        Assert.Equal(["1/2-1/2", "1/2-1/2"], Tags(Work.Read("games.pgn"), "Result"));
        Assert.Equal(["time forfeit", "time forfeit"], Tags(Work.Read("games.pgn"), "Termination"));
    }

    [Fact]
    public async Task A_fraction_that_the_engine_cuts_is_not_called_proved()
    {
        RepositoryOf("scaled-float");
        Work.Write("share.csv", "name,start,min,max\nTimeShare,57,56,58\n");
        await Work.Succeed(
            [.. Tune(1), "--method", "adaptive", "--repo", "scaled-float", "--params", "share.csv", "--depth", "2"]);

        var applied = await Work.Run("apply", "t", "--source", "scaled-float", "--check");

        applied.Expect(0, "could not prove everything: 'TimeShare' was tuned to 57, and its option shows 56");
    }

    [Theory]
    [InlineData("dotted-bench")]
    [InlineData("exe-in-subfolder")]
    public async Task The_engine_is_found_and_its_bench_is_read(string name)
    {
        RepositoryOf(name);
        string[] bench = name == "dotted-bench" ? ["--bench", "4100000"] : [];

        var check = await Work.Succeed(
            ["check", "--repo", name, "--param", "Space", "--option", "Threads=1", "--depth", "1", "--json", .. bench]);

        var built = (string)JsonNode.Parse(check.Output)!["built_engine"]!;
        Assert.Equal(File.ReadAllText(Input($"{name}/engine.sh")), File.ReadAllText(built));
    }

    [Fact]
    public async Task A_space_in_the_cache_is_named_when_a_build_fails()
    {
        RepositoryOf("curdir");
        Work.Environment["BSPSA_CACHE"] = Work.PathOf("my cache");

        var check = await Work.Run("check", "--repo", "curdir", "--param", "Space");

        check.Expect(2, "cannot take the space in that path", "BSPSA_CACHE");
    }

    [Fact]
    public async Task A_pointer_in_place_of_the_network_is_refused()
    {
        new Repository(Work.PathOf("lfs")).With("nets/small.nnue", Pointer).Commit();
        string[] check = ["check", "--repo", "lfs", "--build", "install nets/small.nnue $EXE", "--param", "Space"];

        (await Work.Run(check)).Expect(2, "nets/small.nnue is only a Git LFS pointer", "--network FILE");
        (await Work.Run([.. check, "--network", "lfs/nets/small.nnue"])).Expect(2, "`git lfs pull`");
    }

    private static string Input(string name) => Path.Combine(AppContext.BaseDirectory, "Odd", name);

    private static string[] OddEngine(string habit) =>
        ["--engine", "python3", "--engine-arg", Input("odd-engine.py"), "--engine-arg", habit];

    private Task<Outcome> PlayOddEngine(string habit, string book, params string[] limit) => Work.Run(
    [
        "match", .. OddEngine(habit), "--book", Input(book), "--pairs", "1", "--concurrency", "1", "--plus", "Hash=1",
        "--pgn", "games.pgn", .. limit,
    ]);

    private void RepositoryOf(string name)
    {
        var repository = new Repository(Work.PathOf(name));
        foreach (var file in Directory.GetFiles(Input(name)))
        {
            repository.With(Path.GetFileName(file), File.ReadAllText(file));
        }

        repository.Commit();
    }
}
