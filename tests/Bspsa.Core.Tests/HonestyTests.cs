using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Simulation;

namespace Bspsa.Core.Tests;

/// <summary>The adaptive method claims nothing that its pairs do not show, and misses nothing that they do.</summary>
public sealed class HonestyTests
{
    private static readonly Parameter[] Fifty =
        [.. Enumerable.Range(0, 50).Select(i => new Parameter($"p{i}", 100, 0, 200))];

    private static readonly Parameter[][] Threes =
    [
        [new("a", 50, 0, 100), new("b", 10, 0, 100), new("c", 0, -50, 50)],
        [Tunes.Float("a", 0.5, 0, 1), Tunes.Float("b", -3, -10, -1), Tunes.Float("c", 0, -5, 5)],
        [new("a", 0, 0, 1), new("b", 1, 0, 2), new("c", 2, 0, 6)],
        [new("a", 100, 0, 1000) { CEnd = 5 }, new("b", 1, 0, 10), new("c", 5, 0, 200)],
    ];

    [Theory]
    [InlineData(60, 100)]
    [InlineData(600, 40)]
    [InlineData(6000, 10)]
    public void On_coin_flips_hardly_a_tune_moves_a_value_or_expects_a_gain(int pairs, int tunes)
    {
        var coin = Tunes.On(Fifty, _ => 0) with { Referee = Referees.Decisive };

        var fooled = Enumerable.Range(0, tunes).AsParallel()
            .Select(seed => Tunes.Tune(coin, Method.Adaptive, pairs, (ulong)seed))
            .Count(it => it.Gain != default(Estimate) || it.Parameters.Any(one => one.Value != 100 || one.Matters));

        Assert.InRange(fooled, 0, tunes / 40);
    }

    [Fact]
    public void With_too_few_pairs_there_is_no_gain_and_no_forecast()
    {
        var found = Tunes.Tune(Tunes.DetunedEngine(), Method.Adaptive, 40);

        Assert.Equal((null, null), (found.Gain, found.Forecast));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(1000)]
    public void A_judge_that_prefers_larger_values_ends_at_the_bounds(double scale) => Assert.All(Threes, parameters =>
    {
        // A scale of 0 stands for twice the mean sign.
        double Judge(double[] plus, double[] minus) => parameters
            .Select((p, i) => (plus[i] - minus[i]) / (p.Max - p.Min))
            .Sum(lead => scale == 0 ? 2 * Math.Sign(lead) / 3.0 : scale * lead);

        Assert.All([400, 3000], pairs => Assert.Equal(
            parameters.Select(p => p.Max), Judged(parameters, pairs, Judge).Parameters.Select(one => one.Value)));
    });

    [Theory]
    [InlineData(10)]
    [InlineData(10_000)]
    public void A_range_may_be_far_too_wide(double excess)
    {
        Parameter[] parameters =
            [new("a", 20, -50 * excess, 50 * excess), new("b", 80, 0, 100 * excess), new("c", 30, 0, 100)];
        var landscape = Tunes.On(parameters, x => x.ToArray().Sum(value => Math.Pow(value - 50, 2) / 30));

        Assert.InRange(Tunes.Left(landscape, Tunes.Tune(landscape, Method.Adaptive, 3000)), 0, 2);
    }

    [Fact]
    public void Values_that_arrived_with_little_proof_are_not_thrown_away()
    {
        // Without the showdown, many of these tunes find nothing, and they leave about 127 on average.
        Assert.InRange(Tunes.Simulate(new("drowned", Method.Adaptive) { Runs = 40 }).LeftMean, 0, 105);
    }

    [Fact]
    public void A_parameter_that_seems_dead_stays_unless_the_games_show_that_it_matters()
    {
        ParameterFinding Moved(Influence influence) => new(7, 1, new(7, 6, 8), new(2, -1, 5), influence);
        var found = new Findings(
            [Moved(Influence.Unclear), Moved(Influence.Matters), Moved(Influence.Unclear)], 1, new(6, 1, 11));

        var spared = found.Sparing(
            [new("a", 3, 0, 9), new("b", 3, 0, 9), new("c", 3, 0, 9)], new HashSet<string> { "a", "b" });

        Assert.Equal([3, 7, 7], spared.Parameters.Select(one => one.Value));
        Assert.Equal((new Estimate(3, 3, 8), new Estimate(4, -1, 9)), (spared.Parameters[0].Optimum, spared.Gain));
    }

    [Fact]
    public void A_duel_of_a_switch_is_learned_from_even_where_it_looks_like_a_showdown()
    {
        var optimiser = Optimisers.Create(new([new("switch", 0, 0, 1)], Method.Adaptive, 1000, 1));

        // In the last fifth, with the start on the side that it has in a showdown.
        for (int ticket = 802; ticket <= 1000; ticket += 2)
        {
            optimiser.Observe(ticket, PairKind.Duel, plus: [1], minus: [0], w: 1);
        }

        Assert.Equal(1, optimiser.Report().Parameters[0].Value);
    }

    private static Findings Judged(Parameter[] parameters, int pairs, Func<double[], double[], double> judge)
    {
        var optimiser = Optimisers.Create(new(parameters, Method.Adaptive, pairs, 1));
        var plus = new double[parameters.Length];
        var minus = new double[parameters.Length];
        for (int ticket = 1; ticket <= pairs; ticket++)
        {
            var kind = optimiser.Propose(ticket, plus, minus);
            optimiser.Observe(ticket, kind, plus, minus, Math.Clamp(judge(plus, minus), -2, 2));
        }

        return optimiser.Report();
    }
}
