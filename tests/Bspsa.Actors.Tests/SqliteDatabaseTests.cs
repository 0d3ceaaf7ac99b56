using Bspsa.Storage;

namespace Bspsa.Actors.Tests;

public sealed class SqliteDatabaseTests : IDisposable
{
    private readonly ScratchStore _store = new();

    [Fact]
    public void A_lock_keeps_others_from_that_tune_alone_until_it_is_freed()
    {
        using var other = SqliteDatabase.FindOrCreate(_store.Folder);
        Assert.False(other.IsLocked("../a"));
        Assert.True(_store.Database.TryLock("../a"));
        Assert.True(_store.Database.TryLock("../a"));
        Assert.Equal((true, false, true), (other.IsLocked("../a"), other.TryLock("../a"), other.TryLock("b")));

        _store.Database.Unlock("../a");
        Assert.True(other.TryLock("../a"));
    }

    [Fact]
    public void Looking_for_a_store_creates_nothing()
    {
        var folder = Path.Combine(_store.Folder, "absent");
        Assert.Null(SqliteDatabase.Find(folder));
        Assert.False(Path.Exists(folder));
    }

    [Theory]
    [InlineData("UPDATE bspsa_store SET format_version = 5", "was written by a newer bspsa (format 5;")]
    [InlineData("DELETE FROM bspsa_store", "it does not say its format")]
    public void A_store_of_an_unknown_format_is_refused_untouched(string change, string report)
    {
        _store.Execute(change);
        _store.Database.Dispose();
        AssertRefusedUntouched(report);
    }

    [Fact]
    public void A_file_that_is_no_database_is_refused_untouched()
    {
        _store.Database.Dispose();
        File.WriteAllText(_store.Database.Location, new string('x', 5000));
        AssertRefusedUntouched("is damaged");
    }

    [Fact]
    public void A_folder_that_cannot_be_made_is_named()
    {
        var folder = Path.Combine(_store.Database.Location, "under-a-file");
        var failure = Assert.Throws<StoreException>(() => SqliteDatabase.FindOrCreate(folder));
        Assert.StartsWith($"cannot write to the data folder {folder}", failure.Message);
    }

    [Fact]
    public void A_full_disk_is_explained()
    {
        var failure = Assert.Throws<StoreException>(() => _store.Execute(
            "PRAGMA max_page_count = 1; INSERT INTO bspsa_snapshots VALUES ('a', 1, 1, 1, 'a', zeroblob(99999))"));
        Assert.Contains("Is the disk full?", failure.Message);
        Assert.False(failure.IsOutage);
    }

    public void Dispose() => _store.Dispose();

    private void AssertRefusedUntouched(string report)
    {
        var before = File.ReadAllBytes(_store.Database.Location);
        var failure = Assert.Throws<StoreException>(() => SqliteDatabase.FindOrCreate(_store.Folder));
        Assert.Contains(report, failure.Message);
        Assert.Equal(before, File.ReadAllBytes(_store.Database.Location));
    }
}
