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

    public void Dispose() => _space.Dispose();
}
