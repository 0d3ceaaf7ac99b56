namespace Bspsa.Cli.Tests;

public sealed class JudgeTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_judge_tunes_towards_its_optimum()
    {
        _work.Write("p.csv", "name,start,min,max\nA,20,0,100\nB,80,0,100\n");
        await _work.Succeed("tune", "--name", "t", "--judge", Programs.Judge(), "--params", "p.csv", "--pairs", "300", "--seed", "1");
        Assert.All((await _work.Status("t")).Theta, value => Assert.InRange(value, 40, 60));
        Assert.Equal(300, (await _work.Pairs("t")).Count);
        await _work.UntilNothingRuns();
    }
}
