using Bspsa.Matches;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tests;

/// <summary>
/// Data/format-1 was written by bspsa 0.1.0, and must open for ever: never make it again. It is the demo's parameters
/// on the sample engine, with <c>--depth 1 --method bspsa --tau 0.6 --seed 7 --concurrency 2</c>, run to 300 pairs and
/// then extended to 530. It has a snapshot at event 500 of 535.
/// </summary>
public sealed class FormatVersion1Tests : IDisposable
{
    private const string Name = "old";

    private static readonly (string Name, double Value, double Sd)[] Expected =
    [
        ("KnightValue", 249.027077918023, 45.45732779484226),
        ("BishopValue", 269.92709694548734, 45.900143165906286),
        ("RookValue", 291.1882003896941, 63.48192882887774),
        ("QueenValue", 1141.2271273140216, 99.66845397347613),
        ("Mobility", 9.719362147118396, 2.333875088368372),
        ("PassedPawn", 32.37216472735278, 19.580988065171404),
        ("KingShelter", 30.298378483047152, 10.892343695898006),
        ("Centre", 18.102391299591794, 4.978076665791708),
    ];

    private readonly ScratchStore _store = new("format-1");

    [Fact]
    public void Its_settings_and_pairs_read_as_they_were_written()
    {
        var spec = _store.Tune(Name).ReadStatus()!.Spec;
        Assert.Equal((530, 7UL, "bspsa", 0.6), (spec.Pairs, spec.Seed, spec.MethodName, spec.Optimiser.Tau));
        Assert.Equal((1, 600, 34), (spec.Games.Depth, spec.Games.Resign.Score, spec.Games.Draw.FromMove));
        Assert.Equal("/tmp/fixture/bin/bspsa-sample-engine", spec.Program.Path);
        Assert.Equal(new ParameterSpec { Name = "Centre", Start = -2, Min = -15, Max = 40 }, spec.Parameters[^1]);

        var pairs = _store.Tune(Name).ReadPairs().ToList();
        Assert.Equal((530, 2, -2, 528), (pairs.Count, pairs[0].Ticket, pairs[0].W, pairs[^1].Ticket));
        Assert.Equal([553, 323, 215, 500, 18, 38, 80, -13], pairs[0].Plus.ToArray());
        Assert.Equal([346, 116, 505, 928, 8, -37, 31, 10], pairs[0].Minus.ToArray());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task It_opens_whole_and_can_be_carried_on(bool fromSnapshot)
    {
        // Each source is taken away in turn, to prove that the other is enough.
        _store.Execute(fromSnapshot
            ? "UPDATE bspsa_journal SET message = x'00' WHERE sequence_number <= 500"
            : "DELETE FROM bspsa_snapshots");
        var stored = _store.Tune(Name).ReadStatus()!;
        AssertIsAsWritten(stored);

        // A writer that has nothing to play must leave it as it is.
        AssertIsAsWritten(await _store.PlayOnAsync(Name, stored.PairsDone, Judge));

        var carriedOn = await _store.PlayOnAsync(Name, 540, Judge);
        Assert.Equal(540, carriedOn.PairsDone);
        Assert.True(carriedOn.Findings!.Parameters[0].Value > Expected[0].Value + 1);
    }

    public void Dispose() => _store.Dispose();

    private static PairOutcome Judge(Pairing pairing) => new(pairing.Plus[0] > pairing.Minus[0] ? 2 : -2, "", []);

    private static void AssertIsAsWritten(TuneStatus status)
    {
        Assert.Equal("finished", status.State);
        Assert.Equal([140, 24, 231, 20, 115], status.Pentanomial.ToArray());
        Assert.Equal(Expected.Select(entry => entry.Name), status.Spec.Parameters.Select(parameter => parameter.Name));
        foreach (var (expected, found) in Expected.Zip(status.Findings!.Parameters))
        {
            // Processors with other vector widths round the last bits differently.
            Assert.Equal(expected.Value, found.Value, 1e-8);
            Assert.Equal(expected.Sd, found.Sd!.Value, 1e-8);
        }
    }
}
