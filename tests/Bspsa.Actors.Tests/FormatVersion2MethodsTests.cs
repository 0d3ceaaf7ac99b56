using Bspsa.Core.Experiments;
using Bspsa.Matches;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tests;

/// <summary>
/// Data/format-2-methods was written by bspsa 0.2.0, and must open for ever: never make it again. It has adaptive tunes
/// of the test judge in every state, and a calibration. Each optimum is 50. The figures are those that it printed.
/// </summary>
public sealed class FormatVersion2MethodsTests : IDisposable
{
    private readonly ScratchStore _store = new("format-2-methods");

    public void Dispose() => _store.Dispose();

    [Theory]
    [InlineData("finished", 50.77798646232442, 36.88714738786345, 210.63409406226458, 316.7173144907119)]
    [InlineData("from", 50.70726132899969, 47.05742757082096, 219.68937309870412, 322.0265827623182)]
    public void A_finished_tune_shows_what_it_showed_and_gains_charts_that_are_then_stored(
        string name, double value, double low, double gain, double mostGain)
    {
        var tune = _store.Tune(name);
        var plain = tune.ReadStatus()!;
        var charted = tune.ReadStatus(withCharts: true)!;
        tune.StoreOldResult();
        var events = tune.Journal.LastNumber();
        tune.StoreOldResult();
        var stored = tune.ReadOutline()!;

        Assert.All([plain, charted, stored], status => Assert.Equal(
            (value, low, gain, mostGain, 0),
            (status.Findings!.Parameters[3].Value, status.Findings.Parameters[3].Optimum!.Value.Low,
                status.Findings.Gain!.Value.Value, status.Findings.Gain.Value.High, status.OldPairs)));
        Assert.True(stored.Path.Count > 60 && stored.Findings!.Parameters.All(one => one.Curve.Count > 8));
        Samples.AssertSameBelief(charted, stored);
        Assert.Equal(events, tune.Journal.LastNumber());
    }

    [Fact]
    public void A_tune_that_stopped_just_before_its_result_was_stored_is_concluded_from_its_pairs()
    {
        _store.Execute("DELETE FROM bspsa_snapshots");
        _store.Execute("DELETE FROM bspsa_journal WHERE persistence_id = 'finished' AND manifest = 'tune-concluded'");
        var tune = _store.Tune("finished");
        var shown = tune.ReadStatus()!;
        Assert.Null(tune.ReadOutline()!.Findings);

        tune.StoreOldResult();

        Assert.Equal("finished", shown.State);
        Assert.All(shown.Tuned, one => Assert.Equal(50, one.Shipped, 6.0));
        Assert.Equal(shown.Findings!.Parameters, tune.ReadOutline()!.Findings!.Parameters);
    }

    [Fact]
    public void A_calibration_shows_what_it_showed_and_is_then_stored()
    {
        var tune = _store.Tune("calibration");
        var found = tune.ReadStatus()!.Calibration!;
        tune.StoreOldResult();

        // The first method works in single precision, which other vector widths round differently.
        Assert.Equal(39.99, found[0].Elo100.Value, 0.4);
        Assert.Equal(26, found[0].DeltaTheta.Value, 1.0);
        Assert.Equal(found, tune.ReadOutline()!.Calibration);
    }

    [Theory]
    [InlineData("unfinished", 569)]
    [InlineData("from-unfinished", 43)]
    [InlineData("finished", 520)]
    public async Task One_that_goes_on_keeps_its_pairs_says_so_once_and_finds_the_optima(string name, long oldPairs)
    {
        var before = _store.Events(name);

        await _store.PlayOnAsync(name, 1500, Judge);
        var status = await _store.PlayOnAsync(name, 2000, Judge);

        var after = _store.Events(name);
        Assert.Equal(before, after.Take(before.Count));
        Assert.Equal(oldPairs, Assert.Single(after.OfType<MethodChanged>()).Pairs);
        Assert.Equal((2000, oldPairs), (status.PairsDone, status.OldPairs));
        Assert.InRange(Loss(status.Tuned.Select(one => one.Shipped)), 0, 0.02);
        _store.Execute("DELETE FROM bspsa_snapshots");
        Samples.AssertSameBelief(status, _store.Tune(name).ReadOutline());
    }

    [Fact]
    public void A_cancelled_tune_keeps_its_pairs_and_reading_it_writes_nothing()
    {
        var events = _store.Events("cancelled").Count;

        var status = _store.Tune("cancelled").ReadStatus(withCharts: true)!;

        Assert.Equal("cancelled", status.State);
        Assert.Equal([7, 26, 41, 22, 6], status.Pentanomial.ToArray());
        Assert.All(
            status.Findings!.Parameters, one => Assert.InRange(50, one.Optimum!.Value.Low, one.Optimum.Value.High));
        Assert.Equal(events, _store.Events("cancelled").Count);
    }

    [Fact]
    public void Evidence_that_was_inherited_as_knots_still_counts()
    {
        var begun = new TuneState((TuneCreated)_store.Events("from")[0]).Status();

        Assert.All(begun.Tuned, one => Assert.Equal(50, one.Shipped, 6.0));
        Assert.InRange(begun.Findings!.Gain!.Value.Low, 1, 210);
    }

    private static double Loss(IEnumerable<double> values) => values.Sum(value => Math.Pow((value - 50) / 50, 2));

    private static PairOutcome Judge(Pairing pairing)
    {
        var luck = (2 * new Draws(0, DrawPurpose.Game, pairing.Number).NextUniform()) - 1;
        return new PairOutcome(Math.Clamp(Loss(pairing.Minus) - Loss(pairing.Plus) + luck, -2, 2), "", []);
    }
}
