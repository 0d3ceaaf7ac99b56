namespace Bspsa.Cli.Tests;

public sealed class CalibrateTests : IDisposable
{
    private readonly Workspace _space = new();

    [Fact]
    public async Task Too_few_games_on_Toga_say_so_and_still_start_a_tune_unedited()
    {
        var toga = Programs.Config("toga.conf");
        var calibration = (await _space.Run("calibrate", toga, "--pairs", "4", "--depth", "1", "--seed", "1"))
            .Expect(0, "too few");
        _space.Write("calibrated.csv", calibration.Output);

        await _space.Succeed("tune", toga, "--params", "calibrated.csv", "--pairs", "2", "--depth", "1");

        var status = await _space.Status("toga");
        Assert.Equal(("finished", "bspsa", 6), (status.State, status.Method, status.Parameters.Length));
    }

    [Fact]
    public async Task Killed_and_resumed_it_prints_what_it_would_have()
    {
        _space.Write("params.csv", "name,start,min,max\nx,70,0,100\ny,35,0,100\n");
        string[] Calibrate(string name) =>
        [
            "calibrate", "--name", name, "--judge", Programs.Judge("delay=8"), "--params", "params.csv",
            "--pairs", "400", "--seed", "1", "--concurrency", "1",
        ];
        var whole = _space.Succeed(Calibrate("whole"));
        using (var killed = _space.Start(Calibrate("broken")))
        {
            await killed.UntilItSays("/400 pairs");
        }

        var resumed = await _space.Succeed(Calibrate("broken"));

        Assert.Contains("sigma", resumed.Output, StringComparison.Ordinal);
        Assert.Equal((await whole).Output, resumed.Output);
    }

    public void Dispose() => _space.Dispose();
}
