using Bspsa.Tunes;

namespace Bspsa.Actors.Tests;

/// <summary>
/// Data/format-3 was written by bspsa 0.3.0, and must open for ever: never make it again. It has a tune of format 2
/// that was extended, one that goes on from it, and a calibration. The figures are those that that version printed.
/// </summary>
public sealed class FormatVersion3Tests : IDisposable
{
    private readonly ScratchStore _store = new("format-3");

    public void Dispose() => _store.Dispose();

    [Theory]
    [InlineData("SELECT 1")]
    [InlineData("DELETE FROM bspsa_snapshots")]
    public void All_that_it_showed_is_read_with_no_optimiser(string removal)
    {
        _store.Execute(removal);
        var extended = Outline("finished");
        var from = Outline("from");

        Assert.Equal((540, 520), (extended.PairsDone, extended.OldPairs));
        Assert.Equal(218.09035710536122, extended.Findings!.Gain!.Value.Value);
        Assert.Equal(47.3711037703769, from.Findings!.Parameters[3].Optimum!.Value.Low);
        Assert.Equal((68, 61), (extended.Path.Count, from.Path.Count));
        Assert.All(from.Findings.Parameters, one => Assert.InRange(one.Curve.Count, 9, 22));
        Assert.Equal(42.97052739004121, Outline("calibration").Calibration![0].Elo100.Value);
        Samples.AssertSameBelief(from, _store.Tune("from").ReadStatus(withCharts: true));
    }

    private TuneStatus Outline(string name) => _store.Tune(name).ReadOutline()!;
}
