using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;
using Bspsa.Simulation;

namespace Bspsa.Core.Tests;

public sealed class CalibrationTests
{
    private static readonly double[] Elo100 = [80, 150, 200, 300, 400, 250];

    // Steep enough at the ends of its ranges for most pairs there to be clean sweeps.
    private static readonly Landscape Parabolas = Tunes.DetunedEngine() with
    {
        Loss = x => x.ToArray().Zip(Elo100, (value, elo100) => 100 * Math.Pow((value - 100) / elo100, 2)).Sum(),
    };

    [Fact]
    public void The_error_bars_cover_the_truth()
    {
        var found = Enumerable.Range(0, 20).SelectMany(seed => Calibrate(Parabolas, 1000, seed).Index()).ToArray();

        Assert.InRange(found.Count(f => Covers(f.Item.Elo100, Elo100[f.Index])), 0.88 * found.Length, found.Length);
        Assert.InRange(
            found.Count(f => Covers(f.Item.DeltaTheta, Math.Abs(f.Item.Suggested.Start - 100))),
            0.88 * found.Length,
            found.Length);
        Assert.InRange(found.Count(f => f.Item.IsConclusive), 0.88 * found.Length, found.Length);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(500)]
    public void Its_suggestions_start_a_good_tune_however_few_the_games(int pairs)
    {
        var engine = Tunes.DetunedEngine();
        var report = Calibrate(engine, pairs, 1);

        Parameter[] suggested = [.. report.Select(found => found.Suggested)];
        var findings = Tunes.Tune(engine with { Parameters = suggested }, Method.Bspsa, 1500);

        Assert.InRange(Tunes.Left(engine, findings), 0, 20);
        Assert.All(report, found => Assert.InRange(found.REnd(1500), 1e-4, 0.1));
    }

    [Fact]
    public void A_parameter_that_does_nothing_is_inconclusive()
    {
        var landscape = Tunes.On([new("dead", 50, 0, 100), new("live", 50, 0, 100)], x => Math.Pow(x[1] - 40, 2) / 25);

        var report = Calibrate(landscape, 500, 1);

        Assert.Equal([false, true], report.Select(found => found.IsConclusive));
        Assert.Equal(double.PositiveInfinity, report[0].Elo100.High);
        Assert.Equal(50, report[1].Elo100.Value, 10.0);
    }

    [Fact]
    public void R_is_the_papers() => Assert.Equal(1.3732e-4, PaperFormulas.REnd(707.107, 200_000, 220), 1e-8);

    private static IReadOnlyList<ParameterCalibration> Calibrate(Landscape landscape, int pairs, int seed)
    {
        var calibration = new Calibration(landscape.Parameters, pairs, (ulong)seed);
        new Arena(landscape, (ulong)seed).Play(calibration, pairs);
        return calibration.Report();
    }

    private static bool Covers(Estimate estimate, double truth) => estimate.Low <= truth && truth <= estimate.High;
}
