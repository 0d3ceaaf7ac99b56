using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Simulation;

namespace Bspsa.Core.Tests;

public sealed class FindingsTests
{
    private static readonly Parameter[] Six = [.. "abcdef".Select(name => new Parameter($"{name}", 50, 0, 100))];

    [Fact]
    public void Two_that_trade_off_are_named_and_a_curve_is_drawn()
    {
        static double Loss(ReadOnlySpan<double> x) =>
            Bowl(x[0], 60) + Bowl(x[1], 58) + (1.6 * (x[0] - 60) * (x[1] - 58) / 20) + Bowl(x[2], 35);

        var findings = Tunes.Tune(Tunes.On(Six, Loss), Method.Adaptive, 30_000);

        var coupling = Assert.Single(findings.Couplings);
        Assert.Equal((0, 1), (coupling.First, coupling.Second));
        Assert.Equal(0.8, coupling.Rho, 0.25);
        var curve = findings.Parameters[2].Curve;
        Assert.True(curve.Count > 8);
        Assert.All(curve, point => Assert.Equal(-Bowl(point.Value, 35), point.Elo.Value, 3 - (point.Elo.Value / 3)));
    }

    [Fact]
    public void Most_of_the_dead_stay_at_their_start_and_none_is_said_to_matter()
    {
        var landscape = Tunes.On(Six, x => Bowl(x[0], 60) + Bowl(x[1], 58) + Bowl(x[2], 35));

        var dead = Enumerable.Range(0, 20)
            .SelectMany(seed => Tunes.Tune(landscape, Method.Adaptive, 30_000, (ulong)seed).Parameters.Skip(3))
            .ToList();

        Assert.InRange(dead.Count(one => one.Value == 50), 0.65 * dead.Count, dead.Count);
        Assert.DoesNotContain(dead, one => one.Matters);
    }

    [Fact]
    public void On_ridges_the_intervals_hold()
    {
        var result = Tunes.Simulate(new("ridges", Method.Adaptive) { Runs = 8 });

        Assert.InRange(result.OptimumCoverage!.Value, 0.85, 1);
    }

    [Fact]
    public void The_forecast_is_within_a_factor_of_two_of_what_follows()
    {
        var result = Tunes.Simulate(new("typical", Method.Adaptive) { Runs = 10, Pairs = 4000 });

        Assert.InRange(result.ForecastMean!.Value / result.LaterGainMean!.Value, 0.5, 2);
    }

    [Fact]
    public void An_interval_agrees_with_its_sd_at_a_bound_and_never_doubles_at_a_late_review()
    {
        var landscape = Tunes.On(Six, x => Bowl(x[0], 60) + Bowl(x[1], 45) + (x[2] / 2));
        var optimiser = Optimisers.Create(new(Six, Method.Adaptive, 20_000, 1));
        var arena = new Arena(landscape, 1);
        var widths = new List<double[]>();
        arena.AfterPair = pairs =>
        {
            if (pairs >= 2000 && pairs % 500 == 0)
            {
                var optima = optimiser.Report().Parameters.Select(one => one.Optimum!.Value);
                widths.Add([.. optima.Select(optimum => optimum.High - optimum.Low + 1)]);
            }
        };

        arena.Play(optimiser, 20_000);

        Assert.All(
            widths.Zip(widths.Skip(1)).SelectMany(step => step.Second.Zip(step.First, (now, was) => now / was)),
            growth => Assert.InRange(growth, 0, 2));
        var pressed = optimiser.Report().Parameters[2];
        Assert.InRange(pressed.Sd!.Value, 0, pressed.Optimum!.Value.High - pressed.Optimum.Value.Low);
    }

    [Fact]
    public void A_tune_that_goes_on_from_another_knows_its_optima_and_finds_one_beyond_the_old_range()
    {
        Parameter[] narrow = [Six[0] with { Max = 60 }, Six[1], Six[2]];
        Parameter[] wide = [Six[3], Six[1] with { Min = 30, Max = 55 }, Six[0]];
        var learned = Learn(narrow, x => Bowl(x[0], 75) + Bowl(x[1], 35) + Bowl(x[2], 50));
        var optimiser = Optimisers.Create(new(wide, Method.Adaptive, 3000, 2) { Inheritance = learned });
        Assert.Equal(35, optimiser.Report().Parameters[1].Value, 2.0);

        new Arena(Tunes.On(wide, x => Bowl(x[0], 40) + Bowl(x[1], 35) + Bowl(x[2], 75)), 2).Play(optimiser, 3000);

        Assert.All(
            optimiser.Report().Parameters.Zip([40, 35, 75]), one => Assert.Equal(one.Second, one.First.Value, 4.0));
    }

    [Fact]
    public void Doubted_optima_do_not_mislead()
    {
        var learned = Learn(Six[..1], x => Bowl(x[0], 70)) with { IsDoubted = true };
        var optimiser = Optimisers.Create(new(Six[..1], Method.Adaptive, 1000, 2) { Inheritance = learned });
        Assert.Equal(50, optimiser.Report().Parameters[0].Value);

        new Arena(Tunes.On(Six[..1], x => Bowl(x[0], 35)), 2).Play(optimiser, 1000);

        Assert.Equal(35, optimiser.Report().Parameters[0].Value, 5.0);
    }

    private static double Bowl(double x, double optimum) => (x - optimum) * (x - optimum) / 20;

    private static Inheritance Learn(Parameter[] parameters, Func<ReadOnlySpan<double>, double> loss)
    {
        var optimiser = Optimisers.Create(new(parameters, Method.Adaptive, 20_000, 1));
        new Arena(Tunes.On(parameters, loss), 1).Play(optimiser, 20_000);
        return optimiser.HandOver()!;
    }
}
