using Bspsa.Storage;

namespace Bspsa.Actors.Tests;

/// <summary>
/// Data/format-2 was written by bspsa 0.2.0, and must open for ever: never make it again. It has an adaptive tune of
/// the sample engine with a held parameter, a second that goes on from it, and a test. The figures are those that that
/// version printed.
/// </summary>
public sealed class FormatVersion2Tests : IDisposable
{
    private readonly ScratchStore _store = new("format-2");

    public void Dispose() => _store.Dispose();

    [Theory]
    [InlineData("SELECT 1")]
    [InlineData("UPDATE bspsa_journal SET message = x'00' WHERE persistence_id = 'first' AND sequence_number <= 500")]
    [InlineData("DELETE FROM bspsa_snapshots")]
    public void Its_tunes_show_exactly_what_they_showed(string removal)
    {
        _store.Execute(removal);
        var first = _store.Tune("first").ReadStatus(withCharts: true)!;
        var second = _store.Tune("second").ReadStatus()!;

        Assert.Equal([134, 12, 242, 11, 121], first.Pentanomial.ToArray());
        Assert.Equal([360, 1459, 6, 10], first.Exported.Select(one => one.Shipped));
        Assert.Equal(165.95837641883173, first.Findings!.Parameters[0].Sd);
        Assert.Equal(("first", "finished"), (second.Spec.From, second.State));
        Assert.Equal([360, 1477, 5], second.Tuned.Select(one => one.Shipped));
    }

    [Fact]
    public void Its_test_has_its_games_and_its_sides()
    {
        var test = _store.Tune("test").ReadStatus()!;

        Assert.Equal([3, 0, 6, 0, 3], test.Pentanomial.ToArray());
        Assert.Equal(("test", 6), (test.Spec.MethodName, test.SplitPairs));
        Assert.Equal("8", test.Spec.Games.PlusOptions["Mobility"]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_older_store_is_only_read_until_it_is_opened_for_writing_and_then_keeps_every_event(int older)
    {
        var original = Path.Combine(AppContext.BaseDirectory, "Data", $"format-{older}", SqliteDatabase.FileName);
        var folder = Directory.CreateDirectory(Path.Combine(_store.Folder, "old")).FullName;
        File.Copy(original, Path.Combine(folder, SqliteDatabase.FileName));
        static List<string> Rows(Database store) => store.Query(
            "SELECT manifest || hex(message) FROM bspsa_journal ORDER BY ordering", row => row.GetString(0));

        using var reader = SqliteDatabase.Find(folder)!;
        var format = reader.CheckFormat();
        var rows = Rows(reader);
        using var writer = SqliteDatabase.FindOrCreate(folder);

        Assert.Equal((older, 4), (format, writer.CheckFormat()));
        Assert.InRange(rows.Count, 535, 1000);
        Assert.Equal(rows, Rows(writer));
    }
}
