using Bspsa.Core.Statistics;
using Bspsa.Reports;

namespace Bspsa.Actors.Tests;

/// <summary>
/// Data/format-4 was written by bspsa 0.4.0, and must open for ever: never make it again. It has a tune of numbers,
/// and an improvement that passed. The figures are those that that version printed.
/// </summary>
public sealed class FormatVersion4Tests : IDisposable
{
    private readonly ScratchStore _store = new("format-4");

    public void Dispose() => _store.Dispose();

    [Theory]
    [InlineData("SELECT 1")]
    [InlineData("DELETE FROM bspsa_snapshots")]
    public void All_that_it_showed_is_read(string removal)
    {
        _store.Execute(removal);
        using var catalogue = new TuneCatalogue(_store.Database);
        var tune = catalogue.Document("numbers");
        var job = catalogue.Document("job").Improvement!;

        Assert.Equal((120, 5, 181.1559083618388), (tune.Pairs.Done, tune.Hold, tune.Gain!.Value.Value));
        Assert.Equal(
            [(246, "main.c:7:31"), (120, "values.h:1:21")],
            tune.Parameters.Select(one => ((int)one.Shipped, one.Sites.Single())));
        Assert.Equal(["TUNE"], catalogue.Status("numbers").Spec.Program.Source.Recipe.Defines);
        Assert.Equal((Verdict.Passed, "bspsa/job", 366), (job.Verdict, job.Branch, job.Bench));
        Assert.Equal([0, 1, 0, 13, 6], job.Test!.Pentanomial);
        Assert.Equal([0, 3, 3, 73, 41], job.LongerTest!.Pentanomial);
        Assert.Equal("static const int rook_value = 246;", Assert.Single(job.Lines).After);
    }
}
