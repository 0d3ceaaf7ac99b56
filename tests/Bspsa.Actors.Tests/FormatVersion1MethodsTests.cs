using Bspsa.Matches;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tests;

/// <summary>
/// Data/format-1-methods was written by bspsa 0.1.0, and must open for ever: never make it again. It has every kind of
/// experiment that Data/format-1 lacks, on the test judge. The figures are those that that version printed.
/// </summary>
public sealed class FormatVersion1MethodsTests : IDisposable
{
    private readonly ScratchStore _store = new("format-1-methods");

    [Theory]
    [InlineData("UPDATE bspsa_journal SET message = x'00' WHERE sequence_number <= 500")]
    [InlineData("DELETE FROM bspsa_snapshots")]
    public void The_adaptive_tune_opens_from_its_snapshot_or_from_its_events(string removal)
    {
        _store.Execute(removal);
        var found = Finished("adaptive", [3, 38, 435, 37, 7]).Findings!;

        // Its reviews work in single precision, which other vector widths round differently.
        Assert.Equal([50, 50], found.Parameters.Select(parameter => parameter.Value));
        Assert.Equal(1.204, found.Parameters[0].Sd!.Value, 0.02);
        Assert.Equal(5.779, found.Parameters[1].Sd!.Value, 0.1);
        Assert.Equal(284.7, found.Gain!.Value.Value, 3.0);
    }

    [Fact]
    public async Task A_writer_never_concludes_the_adaptive_tune_by_another_method_and_an_extension_changes_method()
    {
        var shown = _store.Tune("adaptive").ReadStatus()!.Findings!.Gain;
        static PairOutcome Even(Pairing _) => new(0, "", []);

        Assert.Equal(shown, (await _store.PlayOnAsync("adaptive", 520, Even)).Findings!.Gain);
        _store.Tune("adaptive").StoreOldResult();
        Assert.Equal(shown, _store.Tune("adaptive").ReadOutline()!.Findings!.Gain);

        var extended = await _store.PlayOnAsync("adaptive", 521, Even);
        Assert.Equal(520, extended.OldPairs);
        Assert.All(extended.Tuned, one => Assert.Equal(50, one.Shipped, 2.0));
    }

    [Theory]
    [InlineData("spsa", new long[] { 10, 2, 19, 1, 8 }, 20.504121300186483, 79.53553298626665)]
    [InlineData("bspsas", new long[] { 4, 5, 25, 0, 6 }, 50.446331079051596, 50.44040256081307)]
    public void The_other_methods_give_the_same_values(string name, long[] pentanomial, double a, double b)
    {
        var found = Finished(name, pentanomial).Findings!.Parameters;
        Assert.Equal(a, found[0].Value, 1e-8);
        Assert.Equal(b, found[1].Value, 1e-8);
    }

    [Fact]
    public void The_calibration_gives_the_same_distances()
    {
        var found = Finished("calibration", [12, 4, 24, 5, 15]).Calibration!;
        Assert.Equal(23.1, found[0].Elo100.Value, 0.3);
        Assert.Equal(25.3, found[1].Elo100.Value, 0.3);
    }

    [Fact]
    public void The_verification_gives_the_same_Elo() =>
        Assert.Equal(1199.8261952903927, Finished("adaptive@520", [0, 0, 0, 0, 30]).Match!.Elo, 1e-8);

    public void Dispose() => _store.Dispose();

    private TuneStatus Finished(string name, long[] pentanomial)
    {
        var status = _store.Tune(name).ReadStatus()!;
        Assert.Equal("finished", status.State);
        Assert.Equal(pentanomial, status.Pentanomial.ToArray());
        return status;
    }
}
