namespace Bspsa.Cli.Tests;

public sealed class InitTests : IDisposable
{
    private readonly Workspace _space = new();

    [Fact]
    public async Task Its_files_hold_the_engines_own_options_and_run_as_they_are()
    {
        await _space.Succeed("init", "--engine", "toga2", "--name", "my toga");

        var rows = _space.Read("my toga.csv").Split('\n');
        Assert.Contains("Futility Margin,100,0,500", rows);
        Assert.DoesNotContain(rows, row => row.StartsWith("Hash", StringComparison.Ordinal));
        Assert.DoesNotContain(rows, row => row.Contains("Threads", StringComparison.Ordinal));
        Assert.Contains("\"Hash\" = 16", _space.Read("my toga.conf"), StringComparison.Ordinal);

        await _space.Succeed("tune", "my toga.conf", "--depth", "1", "--pairs", "1", "--verify", "false");
        var status = await _space.Status("my toga");
        Assert.Equal("finished", status.State);
        Assert.Contains(status.Parameters, parameter => parameter.Name == "King Safety");
    }

    [Fact]
    public async Task Patterns_pick_the_rows_and_no_file_is_overwritten()
    {
        await _space.Succeed("init", "--engine", "toga2", "--param", "*futility*");
        const string Expected = "name,start,min,max\nFutility Margin,100,0,500\nExtended Futility Margin,200,0,900\n";
        Assert.Equal(Expected, _space.Read("toga2.csv"));

        (await _space.Run("init", "--engine", "toga2")).Expect(2, "toga2.csv already exists");
        Assert.Equal(Expected, _space.Read("toga2.csv"));
    }

    [Fact]
    public async Task A_repository_is_built_and_named_in_the_tune_file()
    {
        SmallEngine.Create(_space).Commit();

        await _space.Succeed("init", "--repo", "small", "--build", "make -C src EXE=../$EXE", "--param", "Rook*");
        await _space.Succeed("tune", "small.conf", "--depth", "1", "--pairs", "1", "--verify", "false", "--no-check");

        Assert.Contains("RookValue,100,", _space.Read("small.csv"));
        Assert.Equal("begun\n", _space.Read("builds"));
    }

    [Theory]
    [InlineData("init")]
    [InlineData("tune", "--depth", "1", "--pairs", "1")]
    [InlineData("check", "--param", "*")]
    public async Task An_engine_with_nothing_to_tune_is_pointed_to_the_snippets(params string[] command)
    {
        var declaration = _space.Write("uci", "option name Hash type spin default 1 min 1 max 9\nuciok");

        (await _space.Run([.. command, .. Programs.Engine($"declare={declaration}")])).Expect(2, "init --snippet");
    }

    public void Dispose() => _space.Dispose();
}
