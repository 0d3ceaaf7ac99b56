using Bspsa.Core.Adaptive;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Core.Simulation;

namespace Bspsa.Core.Tests;

public sealed class MaskingTests
{
    private static readonly Parameter[] Twenty =
        [.. Enumerable.Range(0, 20).Select(i => Tunes.Float($"p{i}", 0, -1, 1))];

    [Fact]
    public void The_probes_are_the_tickets_that_stored_tunes_have_them_on()
    {
        var probes = Enumerable.Range(1, 55_000).Where(ticket => Masking.IsProbe(ticket)).ToList();

        Assert.Equal([35, 39, 43, 47, 52], probes[..5]);
        Assert.Equal((106, 280), (probes.Count(ticket => ticket <= 1500), probes.Count));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(200)]
    public void Probes_tell_errors_that_hide_one_another_from_errors_that_add_up(int inFlight)
    {
        static double Sum(ReadOnlySpan<double> x) => x.ToArray().Sum(value => 100 * value * value);
        double Found(Func<ReadOnlySpan<double>, double> loss)
        {
            var optimiser = new AdaptiveOptimiser(new(Twenty, Method.Adaptive, 3000, 1));
            new Arena(Tunes.On(Twenty, loss), 1).Play(optimiser, 3000, inFlight);
            var restored = new AdaptiveOptimiser(new(Twenty, Method.Adaptive, 3000, 1));
            restored.Restore(optimiser.Save());
            return restored.MaskingStrength;
        }

        // 1/K is 1.74 for K = 100 Elo.
        Assert.InRange(Found(x => 100 * Math.Log(1 + (Sum(x) / 100))), 0.8, 3.5);
        Assert.InRange(Found(Sum), 0, 0.15);
    }

    [Fact]
    public void Where_errors_hide_one_another_it_leaves_far_less_than_the_first_edition()
    {
        SimulationSettings drowned = new("drowned", Method.Adaptive) { Runs = 8, Pairs = 6000 };

        var (first, second) = (Tunes.Simulate(drowned with { Edition = Edition.First }), Tunes.Simulate(drowned));

        Assert.InRange(second.LeftMean / first.LeftMean, 0, 0.75);
    }

    [Fact]
    public void Where_errors_hide_one_another_the_interval_still_holds_the_gain() => Assert.InRange(
        Tunes.Simulate(new("drowned", Method.Adaptive) { Runs = 20 }).GainCoverage!.Value, 0.75, 1);

    [Fact]
    public void A_budget_that_ends_on_a_probe_just_after_a_review_has_a_tau()
    {
        var optimiser = Optimisers.Create(new(Twenty, Method.Adaptive, 34, 1));
        var (plus, minus) = (new double[20], new double[20]);
        for (int ticket = 1; ticket <= 35; ticket++)
        {
            optimiser.Extend(Math.Max(ticket, 34));
            optimiser.Propose(ticket, plus, minus);
            optimiser.Observe(ticket, plus, minus, (ticket % 3) - 1);
        }

        Assert.InRange(optimiser.Report().Tau!.Value, 0.5, 1.5);
    }
}
