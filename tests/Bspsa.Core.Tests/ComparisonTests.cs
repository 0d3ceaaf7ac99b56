using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;

namespace Bspsa.Core.Tests;

public sealed class ComparisonTests
{
    [Theory]
    [InlineData(new[] { 84, 18, 42, 3, 3 }, -235.45, 44.56, 0.0000, -0.912, -2.297)]
    [InlineData(new[] { 120, 2310, 5205, 2466, 139 }, 3.29, 2.53, 0.9945, 1.757, 3.121)]
    [InlineData(new[] { 31, 4020, 9100, 3890, 25 }, -1.45, 1.80, 0.0577, -2.240, -7.720)]
    public void Figures_are_those_of_fishtest(
        int[] counts, double elo, double elo95, double los, double llrTo2, double llrTo5)
    {
        var result = Play(Results(counts), new SprtBounds(0, 2)).Result;

        Assert.Equal(counts.Select(count => (long)count), result.Pentanomial.ToArray());
        Assert.Equal(elo, result.Elo, 0.0051);
        Assert.Equal(elo95, result.Elo95, 0.0051);
        Assert.Equal(los, result.Los, 0.000051);
        Assert.Equal(llrTo2, result.Llr!.Value, 0.00051);
        Assert.Equal(llrTo5, Play(Results(counts), new SprtBounds(0, 5)).Result.Llr!.Value, 0.00051);
    }

    [Fact]
    public void A_sweep_has_only_a_limit_and_no_games_have_no_figure()
    {
        var won = Play(Enumerable.Repeat(2.0, 30), new SprtBounds(0, 2)).Result;
        var lost = Play(Enumerable.Repeat(-2.0, 30), new SprtBounds(0, 2)).Result;
        var none = Play([], new SprtBounds(0, 2)).Result;

        // A side that is this much stronger wins 60 games in a row once in 40 tries.
        Assert.Equal(0.025, Math.Pow(EloScale.Score(won.EloAtLeast!.Value), 60), 1e-9);
        Assert.Equal((false, null), (won.IsMeasured, won.EloAtMost));
        Assert.Equal((false, null, -won.EloAtLeast), (lost.IsMeasured, lost.EloAtLeast, lost.EloAtMost));
        Assert.Equal((false, null, null), (none.IsMeasured, none.EloAtLeast, none.EloAtMost));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 2)]
    [InlineData(5000, 2)]
    [InlineData(5000, -2)]
    [InlineData(5000, 0)]
    [InlineData(5000, 1)]
    [InlineData(5000, 1e-6)]
    public void Results_that_are_all_alike_give_finite_figures(int pairs, double w)
    {
        foreach (var bounds in new SprtBounds[] { new(0, 2), new(-5, 0), new(0, 200), new(-1000, 1000) })
        {
            var result = Play(Enumerable.Repeat(w, pairs), bounds).Result;

            Assert.All([result.Elo, result.Elo95, result.Los, result.Llr!.Value], x => Assert.True(double.IsFinite(x)));
            Assert.Equal(Math.Sign(w), Math.Sign(result.Los - 0.5));
            Assert.True(w == 0 || Math.Sign(result.Llr.Value) == Math.Sign(w), $"LLR {result.Llr} for {bounds}");
        }
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1, 300, 0)]
    [InlineData(-2, 300, 0)]
    [InlineData(3, 300, 1.5)]
    [InlineData(-0.2, 300, 1.5)]
    public void The_pairs_left_are_those_that_such_a_walk_takes(double llr, long pairs, double stricterBy)
    {
        var bounds = new SprtBounds(0, 20) { PassLimit = SprtBounds.LlrLimit + stricterBy };
        var random = new Random(1);
        var step = Math.Sqrt(2) * 20 * Math.Log(10) / 800;
        var drift = llr / (pairs + (1 / (step * step)));
        var taken = Enumerable.Range(0, 500).Average(_ =>
        {
            var count = 0;
            for (var at = llr; at > -SprtBounds.LlrLimit && at < bounds.PassLimit; count++)
            {
                at += MathNet.Numerics.Distributions.Normal.Sample(random, drift, step);
            }

            return count;
        });
        Assert.InRange(bounds.PairsLeft(llr, pairs) / taken, 0.85, 1.15);
    }

    [Fact]
    public void A_judges_scale_changes_neither_the_likelihood_of_superiority_nor_the_test()
    {
        var draws = new Draws(1, DrawPurpose.Game, 0);
        double[] results = [.. Enumerable.Range(0, 3000).Select(_ => 0.3 * (0.1 + draws.NextNormal()))];

        var large = Play(results, new SprtBounds(0, 10)).Result;
        var small = Play(results.Select(w => w / 1000), new SprtBounds(0, 10)).Result;

        Assert.Equal(3000, small.Pentanomial.Even);
        Assert.Equal(SprtDecision.AcceptH1, small.Decision);
        Assert.Equal(large.Llr!.Value, small.Llr!.Value, 1e-6);
        Assert.Equal(large.Los, small.Los, 1e-9);
    }

    [Fact]
    public void A_decision_survives_late_results_and_a_restore()
    {
        var bounds = new SprtBounds(0, 50);
        var restored = new Comparison([], [], bounds);
        var original = Play(Results([0, 0, 10, 60, 0]).Concat(Results([100, 0, 0, 0, 0])), bounds);
        restored.Restore(original.Save());

        Assert.True(restored.Result.Llr < -SprtBounds.LlrLimit);
        Assert.Equal(SprtDecision.AcceptH1, restored.Result.Decision);
        Assert.Equal(original.Result, restored.Result);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(true, 40)]
    [InlineData(false, 0)]
    [InlineData(false, 40)]
    public void The_test_errs_one_time_in_twenty(bool isWhole, double trueElo)
    {
        const int Tests = 1000;
        var error = trueElo == 0 ? SprtDecision.AcceptH1 : SprtDecision.AcceptH0;
        double t = trueElo * Math.Sqrt(2) * Math.Log(10) / 800;

        // A game is won with probability 0.2 + edge/2 and lost with 0.2 − edge/2, which gives a pair this t.
        double edge = t * Math.Sqrt(0.4 / (2 + (t * t)));
        var draws = new Draws(2, DrawPurpose.Game, 0);
        double Game() => draws.NextUniform() switch
        {
            var luck when luck < 0.2 + (edge / 2) => 1,
            < 0.4 => -1,
            _ => 0,
        };

        int errors = Enumerable.Range(0, Tests).Count(_ =>
        {
            var comparison = new Comparison([], [], new SprtBounds(0, 40));
            while (comparison.Decision == SprtDecision.Continue)
            {
                double w = isWhole ? Game() + Game() : 0.01 * (t + draws.NextNormal());
                comparison.Observe(1, PairKind.Duel, [], [], w);
            }

            return comparison.Decision == error;
        });

        // Three standard errors either side of 5%.
        Assert.InRange(errors, 29, 71);
    }

    private static IEnumerable<double> Results(int[] counts) =>
        counts.SelectMany((count, bin) => Enumerable.Repeat(bin - 2.0, count));

    private static Comparison Play(IEnumerable<double> results, SprtBounds bounds)
    {
        var comparison = new Comparison([], [], bounds);
        foreach (double w in results)
        {
            comparison.Observe(1, PairKind.Duel, [], [], w);
        }

        return comparison;
    }
}
