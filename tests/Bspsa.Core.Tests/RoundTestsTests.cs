using Bspsa.Core.Statistics;

namespace Bspsa.Core.Tests;

public sealed class RoundTestsTests
{
    [Fact]
    public void All_the_rounds_together_risk_one_wrong_pass_in_twenty()
    {
        var risks = Enumerable.Range(1, 10_000).Select(round => Math.Exp(-RoundTests.Bounds(round, 500).PassLimit));

        Assert.InRange(risks.Sum(), 0.0499, 0.05);
    }

    [Theory]
    [InlineData("noise", 0, 0.05)]
    [InlineData("one", 0.9, 1)]
    public void Extending_again_and_again_finds_a_gain_and_makes_none_of_noise(string name, double least, double most)
    {
        var result = Tunes.Simulate(new(name, Method.Adaptive) { Runs = 100, Dimensions = 3, Pairs = 600, Rounds = 8 });

        Assert.InRange(result.PassedShare!.Value, least, most);
    }
}
