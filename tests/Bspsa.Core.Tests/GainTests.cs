using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Simulation;

namespace Bspsa.Core.Tests;

/// <summary>The adaptive method moves few values, and says truly and steadily what they gain.</summary>
public sealed class GainTests
{
    [Fact]
    public void Among_hundreds_of_dead_parameters_hardly_any_but_the_live_ones_move()
    {
        var result = Tunes.Simulate(new("needle", Method.Adaptive) { Runs = 1, Dimensions = 400, Pairs = 4000 });

        Assert.InRange(result.DeadAtStartShare!.Value, 0.98, 1);
        Assert.InRange(result.GainMean, 0.98 * result.StartLoss, result.StartLoss);
    }

    [Fact]
    public void Beside_one_live_parameter_most_of_the_dead_stay_at_their_start() =>
        Assert.InRange(Tunes.Simulate(new("one", Method.Adaptive) { Runs = 20 }).DeadAtStartShare!.Value, 0.8, 1);

    // The cubics alone state three times the truth on the first, and less than half of it on the second.
    [Theory]
    [InlineData("brink")]
    [InlineData("drowned")]
    public void Where_the_model_is_far_off_the_stated_gain_is_still_the_true_one(string landscape)
    {
        var result = Tunes.Simulate(new(landscape, Method.Adaptive) { Runs = 20 });

        Assert.InRange(result.StatedGainMean!.Value / result.GainMean, 0.7, 1.4);
        Assert.InRange(result.GainCoverage!.Value, 0.9, 1);
    }

    [Theory]
    [InlineData("brink")]
    [InlineData("drowned")]
    [InlineData("short")]
    public void A_gain_that_has_been_shown_is_never_taken_back(string name)
    {
        var histories = Enumerable.Range(0, 6).Select(seed => WhetherMovedAsItGoes(name, (ulong)seed)).ToList();

        Assert.Contains(histories, history => history[^1]);
        Assert.All(histories, history => Assert.Equal(history.Order(), history));
    }

    [Fact]
    public void A_gain_of_hundreds_of_elo_is_traced_to_its_parameters_whose_charts_and_rows_agree_with_it()
    {
        var landscape = Draw("wrecked", seed: 1);

        var findings = Tunes.Tune(landscape, Method.Adaptive, 2000);

        Assert.Equal(findings.Gain!.Value.Value, findings.Parameters.Sum(one => one.Elo!.Value.Value), 1e-6);
        Assert.All(findings.Parameters.Zip(landscape.Parameters), both =>
        {
            var (finding, parameter) = both;
            Assert.True(finding.Matters);
            Assert.InRange(finding.Elo!.Value.Low, 0, finding.Elo.Value.Value);
            Assert.Equal(finding.Elo.Value.Negated(), finding.Curve.Single(it => it.Value == parameter.Start).Elo);
        });
    }

    [Fact]
    public void A_short_tune_that_finds_nothing_keeps_a_best_guess_that_gains()
    {
        var landscape = Draw("short", seed: 1);
        double startLoss = landscape.Loss([.. landscape.Parameters.Select(p => p.Start)]);

        var unproved = Enumerable.Range(0, 20)
            .Select(seed => Tunes.Tune(landscape, Method.Adaptive, 600, (ulong)seed))
            .Where(findings => findings.BestGuess is not [])
            .ToList();

        Assert.InRange(unproved.Count, 5, 20);
        Assert.All(unproved, findings => Assert.Equal(startLoss, Tunes.Left(landscape, findings)));
        Assert.InRange(unproved.Average(findings => landscape.Loss([.. findings.BestGuess])), 0, startLoss - 10);
    }

    [Fact]
    public void A_report_between_reviews_is_the_same_after_a_restore()
    {
        var landscape = Draw("wrecked", seed: 1);
        var settings = new OptimiserSettings(landscape.Parameters, Method.Adaptive, 1000, Seed: 1);
        var optimiser = Optimisers.Create(settings);
        var arena = new Arena(landscape, 1) { AfterPair = _ => optimiser.Report() };
        arena.Play(optimiser, 790);

        var restored = Optimisers.Create(settings);
        restored.Restore(optimiser.Save());

        Assert.InRange(optimiser.Report().Gain!.Value.Value, 100, double.MaxValue);
        Assert.Equal(optimiser.Report().Gain, restored.Report().Gain);
    }

    private static Landscape Draw(string name, ulong seed)
    {
        var recipe = Landscapes.Find(name);
        return recipe.Draw(new Survey(recipe.Dimensions, recipe.Pairs, null, new(seed, DrawPurpose.Landscape, 0)));
    }

    private static List<bool> WhetherMovedAsItGoes(string name, ulong seed)
    {
        var landscape = Draw(name, seed);
        long budget = Landscapes.Find(name).Pairs;
        var optimiser = Optimisers.Create(new(landscape.Parameters, Method.Adaptive, budget, seed));
        List<bool> history = [];
        var arena = new Arena(landscape, seed);
        arena.AfterPair = pairs =>
        {
            if (pairs % 10 == 0)
            {
                var values = optimiser.Report().Parameters.Select(one => one.Value);
                history.Add(!values.SequenceEqual(landscape.Parameters.Select(p => p.Start)));
            }
        };

        arena.Play(optimiser, budget);
        return history;
    }
}
