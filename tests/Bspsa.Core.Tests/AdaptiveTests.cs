using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;
using Bspsa.Simulation;

namespace Bspsa.Core.Tests;

public sealed class AdaptiveTests
{
    // These are the first of the manual's runs.
    [Theory]
    [InlineData("stockfish", 30)]
    [InlineData("tuned", 8)]
    [InlineData("steep", 4)]
    [InlineData("handset", 12)]
    [InlineData("ridges", 16)]
    [InlineData("weights", 2)]
    public void It_loses_neither_a_tenth_of_the_manuals_gain_nor_a_third_more_than_it_leaves(string landscape, int runs)
    {
        var row = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "simulator.md"))
            .First(line => line.StartsWith($"| `{landscape}` |", StringComparison.Ordinal) && line.Contains('±'));
        double left = double.Parse(row.Split('|').First(cell => cell.Contains('±')).Split('±')[0], provider: null);

        var result = Tunes.Simulate(new(landscape, Method.Adaptive) { Runs = runs, Seed = 2028 });

        Assert.InRange(result.LeftMean, 0, left + Math.Min((result.StartLoss - left) / 10, left / 3));
        Assert.InRange(result.OptimumCoverage!.Value, 0.88, 1);
    }

    // The limits allow for the few runs. Each is far below what SPSA leaves at fishtest's defaults.
    [Theory]
    [InlineData("few", 200, 1, 0.8)]
    [InlineData("typical", 3, 1000, 1.7)]
    [InlineData("detuned", 2, 1, 5)]
    [InlineData("loose", 2, 1, 2.5)]
    [InlineData("cliff", 2, 1, 2)]
    [InlineData("vee", 3, 1, 14)]
    [InlineData("monotone", 3, 1, 9)]
    [InlineData("rotated", 3, 1, 4)]
    [InlineData("giant", 20, 1, 2)]
    [InlineData("switches", 3, 1, 14)]
    public void It_leaves_little_on_the_table(string landscape, int runs, int inFlight, double eloLeft)
    {
        var result = Tunes.Simulate(new(landscape, Method.Adaptive) { Runs = runs, InFlight = inFlight });

        // Leaving doubtful parameters at their start may cost a little over 1 Elo more.
        Assert.InRange(result.LeftMean - result.ForgoneMean!.Value, 0, eloLeft);
        Assert.InRange(result.ForgoneMean.Value, double.MinValue, 1.5);
    }

    [Fact]
    public void It_finds_the_better_basin_and_its_intervals_hold()
    {
        var result = Tunes.Simulate(new("trap", Method.Adaptive) { Runs = 20 });

        Assert.InRange(result.BetterBasinShare!.Value, 0.8, 1);
        Assert.InRange(result.MattersCoverage!.Value, 0.88, 1);
        Assert.InRange(result.GainCoverage!.Value, 0.88, 1);
    }

    [Fact]
    public void Started_at_the_optimum_it_strays_less_than_spsa()
    {
        var settings = new SimulationSettings("solved", Method.Spsa) { Runs = 3, Dimensions = 12 };

        Assert.InRange(
            Tunes.Simulate(settings with { Method = Method.Adaptive }).LeftMean, 0, Tunes.Simulate(settings).LeftMean);
    }

    [Fact]
    public void It_says_which_parameters_matter_and_what_each_is_worth()
    {
        Parameter[] parameters =
            [new("inner", 0, 0, 100), new("dead", 50, 0, 100), new("high", 0, 0, 2), Tunes.Float("low", 1, 0, 1)];
        var landscape = Tunes.On(parameters, x => (50 * Math.Pow((x[0] - 60) / 60, 2)) - (15 * x[2]) + (40 * x[3]));

        var findings = Tunes.Tune(landscape, Method.Adaptive, 100_000);

        Assert.Equal(
            [Influence.Matters, Influence.Flat, Influence.AtMax, Influence.AtMin],
            findings.Parameters.Select(finding => finding.Influence));
        Assert.Equal(60, findings.Parameters[0].Value, 4.0);
        Assert.All(
            findings.Parameters.Zip([50.0, 0, 30, 40]),
            pair => Assert.InRange(pair.Second, pair.First.Elo!.Value.Low, pair.First.Elo!.Value.High));
        Assert.InRange(120, findings.Gain!.Value.Low, findings.Gain!.Value.High);
    }

    [Theory]
    [InlineData(1, 0, 0.05)]
    [InlineData(0.001, 0, 0.05)]
    [InlineData(0.3, 1, 8)]
    [InlineData(0.001, 1, 8)]
    [InlineData(1e-9, 1, 8)]
    public void A_judge_may_answer_on_any_scale_with_or_without_noise(double scale, double noise, double eloLeft)
    {
        var engine = Tunes.DetunedEngine();
        double Judge(double elo, ref Draws draws) =>
            Math.Clamp(scale * ((EloScale.Kappa * elo) + (noise * draws.NextNormal())), -2, 2);

        var findings = Tunes.Tune(engine with { Referee = Judge }, Method.Adaptive, 2000);

        Assert.InRange(Tunes.Left(engine, findings), 0, eloLeft);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(5)]
    public void A_poor_c_end_is_only_a_first_guess(double cEnd) =>
        Assert.InRange(Tunes.Simulate(new("few", Method.Adaptive) { Runs = 8, CEnd = cEnd }).LeftMean, 0, 1.5);
}
