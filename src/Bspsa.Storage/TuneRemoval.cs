namespace Bspsa.Storage;

/// <summary>Deletes a tune with its verifications. It is the one way in which events ever leave a store.</summary>
internal static class TuneRemoval
{
    private const string Advice = "Stop its process, or end it with `bspsa cancel` if a coordinator has it.";

    /// <summary>
    /// Takes the locks of a tune and of its verifications, and gives their names. Null unless a tune has this very
    /// name: a prefix will not do for what cannot be undone.
    /// </summary>
    /// <exception cref="StoreException">One of them is being run.</exception>
    public static List<string>? ClaimFamily(Database database, string name)
    {
        if (!TuneIndex.ReadFamily(database, name).Exists(entry => entry.Name == name))
        {
            return null;
        }

        // The index is read again, since a running tune may have begun a verification as it ended.
        TuneLock.Claim(database, name, Advice);
        var verifications = TuneIndex.ReadFamily(database, name)
            .Select(entry => entry.Name)
            .Where(other => other != name)
            .ToList();
        foreach (var verification in verifications)
        {
            TuneLock.Claim(database, verification, Advice);
        }

        return [name, .. verifications];
    }

    /// <summary>In one transaction. Returns false if the space could not be freed, and is only reused.</summary>
    public static bool Delete(Database database, IReadOnlyList<string> names)
    {
        names = [.. names, .. names.Select(name => new StoredTune(database, name).Requests.Name)];
        var listed = string.Join(", ", names.Select((_, index) => $"@p{index}"));
        database.Query(
            $"""
            BEGIN;
            DELETE FROM bspsa_snapshots WHERE persistence_id IN ({listed});
            DELETE FROM bspsa_journal WHERE persistence_id IN ({listed});
            COMMIT;
            """,
            _ => true,
            [.. names]);
        try
        {
            // PostgreSQL's VACUUM FULL would hold up every other tune.
            var isFile = database is SqliteDatabase;
            database.Query(isFile ? "VACUUM; PRAGMA wal_checkpoint(TRUNCATE)" : "VACUUM bspsa_journal", _ => true);
            return true;
        }
        catch (StoreException)
        {
            return false;
        }
    }
}
