using Bspsa.Simulation;

namespace Bspsa.Core.Tests;

public sealed class SimulatorTests
{
    [Theory]
    [InlineData(Method.Spsa, 16)]
    [InlineData(Method.Bspsas, 4)]
    [InlineData(Method.Bspsas, 64)]
    [InlineData(Method.Bspsa, 1)]
    [InlineData(Method.Bspsa, 16)]
    public void A_few_runs_agree_with_the_papers_table(Method method, int dimensions)
    {
        const int Runs = 6;
        var (_, _, mean, sd) = PaperTable.Published.Single(c => c.Method == method && c.Dimensions == dimensions);

        var ours = Tunes.Simulate(new("paper", method) { Dimensions = dimensions, Runs = Runs });

        Assert.Equal(2, ours.StartLoss, 1e-9);
        Assert.Equal(mean, ours.GainMean, 3 * sd * Math.Sqrt((1.0 / Runs) + (1.0 / PaperTable.Runs)));
    }

    [Theory]
    [InlineData(Method.Bspsa)]
    [InlineData(Method.Bspsas)]
    public void Neither_a_shift_nor_late_results_change_the_gain(Method method)
    {
        var settings = new SimulationSettings("paper", method) { Dimensions = 4, Pairs = 60_000, Runs = 8 };

        var plain = Tunes.Simulate(settings);

        Assert.Equal(plain.GainMean, Tunes.Simulate(settings with { Shift = 100_000 }).GainMean, 1e-4);
        Assert.Equal(plain.GainMean, Tunes.Simulate(settings with { InFlight = 20_000 }).GainMean, 0.02);
    }

    [Theory]
    [InlineData(Method.Bspsa)]
    [InlineData(Method.Bspsas)]
    public void With_a_right_model_the_intervals_cover_nineteen_optima_in_twenty(Method method)
    {
        var result = Tunes.Simulate(new("prior", method) { Dimensions = 4, Pairs = 4000, Runs = 400 });

        Assert.InRange(result.OptimumCoverage!.Value, 0.93, 0.97);
    }

    [Theory]
    [InlineData("few", 10)]
    [InlineData("typical", 15)]
    [InlineData("polished", 3)]
    [InlineData("coupled", 15)]
    [InlineData("detuned", 180)]
    [InlineData("wide", 25)]
    [InlineData("loose", 15)]
    [InlineData("cliff", 15)]
    [InlineData("trap", 41.91)]
    [InlineData("solved", 0)]
    [InlineData("rotated", 40)]
    [InlineData("stockfish", 202.78)]
    public void A_landscape_starts_at_its_stated_loss(string name, double loss) =>
        Assert.Equal(loss, Tunes.Simulate(new(name, Method.Spsa) { Pairs = 1, Runs = 3 }).StartLoss, 0.005);

    [Fact]
    public void Every_landscape_runs_at_any_size() => Assert.All(Landscapes.Names, name => Assert.All([1, 2, 5], n =>
    {
        var result = Tunes.Simulate(new(name, Method.Adaptive) { Dimensions = n, Pairs = 30, Runs = 2 });
        Assert.InRange(result.LeftMean, -1e-3, 1e4);
    }));

    [Fact]
    public void The_seed_alone_decides_the_result()
    {
        var settings = new SimulationSettings("few", Method.Adaptive) { Pairs = 100, Runs = 8 };
        int finished = 0;

        var result = Simulator.Run(settings, () => Interlocked.Increment(ref finished), CancellationToken.None);

        Assert.Equal(8, finished);
        Assert.Equal(result, Tunes.Simulate(settings));
        Assert.NotEqual(result, Tunes.Simulate(settings with { Seed = 2 }));
    }

    [Fact]
    public void A_simulation_can_be_cancelled()
    {
        using var cancellation = new CancellationTokenSource();

        Assert.ThrowsAny<OperationCanceledException>(() => PaperTable.Run(1, cancellation.Cancel, cancellation.Token));
    }
}
