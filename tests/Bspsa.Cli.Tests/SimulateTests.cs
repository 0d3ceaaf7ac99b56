namespace Bspsa.Cli.Tests;

public sealed class SimulateTests : IDisposable
{
    private readonly Workspace _space = new();

    [Fact]
    public async Task It_gains_and_repeats_from_its_seed()
    {
        async Task<Simulation> Run(string seed) => (await _space.Succeed(
            "simulate", "--landscape", "paper", "--dimensions", "2", "--method", "bspsa", "--pairs", "50000",
            "--runs", "8", "--seed", seed, "--json")).Json<Simulation>();

        var first = await Run("1");

        Assert.Equal(2, first.StartLoss, precision: 6);
        Assert.InRange(first.GainMean, 1.95, 2);
        Assert.Equal(first, await Run("1"));
        Assert.NotEqual(first, await Run("2"));
    }

    [Fact]
    public async Task Mistakes_are_named() =>
        (await _space.Run("simulate", "--landscape", "hills", "--runs", "0"))
            .Expect(2, "--landscape must be one of", "--runs must be");

    public void Dispose() => _space.Dispose();

    private sealed record Simulation(double StartLoss, double GainMean, double GainSd);
}
