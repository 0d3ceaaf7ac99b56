using Bspsa.Protocol;

namespace Bspsa.Storage;

/// <summary>A stored name, with when it was asked for, and where and when its last event was written.</summary>
internal sealed record IndexEntry(string Name, DateTime Created, long LastPosition, long LastWritten);

/// <summary>What a store holds, found without reading any event.</summary>
internal static class TuneIndex
{
    private const int NamesSuggested = 5;

    /// <summary>More digits than a verification's name has.</summary>
    private const int ManyDigits = 64;

    /// <summary>Newest first. The query hops along the index, where GROUP BY would read every event.</summary>
    public static List<IndexEntry> Read(Database database) => Entries(
        database,
        """
        WITH RECURSIVE names(name) AS (
            SELECT MIN(persistence_id) FROM bspsa_journal
            UNION ALL
            SELECT (SELECT MIN(persistence_id) FROM bspsa_journal WHERE persistence_id > name) FROM names
            WHERE name IS NOT NULL)
        """);

    /// <summary>One stored name and its verifications, at a cost that does not grow with the store.</summary>
    public static List<IndexEntry> ReadFamily(Database database, string name)
    {
        // A verification is the stem and then a number. Whether a collation puts letters or digits last, that sorts
        // before one of these two ends. One that ignores punctuation puts other names among them, which are dropped.
        var stem = name + TuneSpec.Separator;
        var lastByLetters = stem + 'z';
        var lastByDigits = stem + new string('9', ManyDigits);
        var near = Entries(
            database,
            """
            WITH RECURSIVE near(name) AS (
                SELECT MIN(persistence_id) FROM bspsa_journal WHERE persistence_id > @p0
                UNION ALL
                SELECT (SELECT MIN(persistence_id) FROM bspsa_journal WHERE persistence_id > name) FROM near
                WHERE name < @p1 OR name < @p2),
            names(name) AS (SELECT name FROM near UNION SELECT @p3 UNION SELECT @p4)
            """,
            stem,
            lastByLetters,
            lastByDigits,
            name,
            new StoredTune(database, name).Requests.Name);
        return near.FindAll(entry => entry.Name == name || entry.Name.StartsWith(stem, StringComparison.Ordinal));
    }

    /// <summary>
    /// The stored name that is this or, failing that, the only one that begins so. Null if none does.
    /// </summary>
    public static string? Complete(Database database, string prefix)
    {
        if (prefix == "" || prefix.AsSpan().ContainsAny('\0', '/'))
        {
            return null;
        }

        var exact = new StoredTune(database, prefix);
        if (exact.Journal.LastNumber() > 0 || exact.Requests.Journal.LastNumber() > 0)
        {
            return prefix;
        }

        bool Fits(string name) =>
            name.StartsWith(prefix, StringComparison.Ordinal) && name.IndexOf(TuneSpec.Separator, prefix.Length) < 0;
        var fitting = Read(database).Select(entry => entry.Name).Where(Fits).ToList();
        if (fitting.Count > 1)
        {
            var some = string.Join(", ", fitting.Take(NamesSuggested));
            throw new UnknownTuneException($"'{prefix}' begins {fitting.Count} names, such as {some}; give more of it");
        }

        return fitting.SingleOrDefault();
    }

    /// <summary>The entries of a table <c>names</c>, newest first. A tune and its request are one.</summary>
    private static List<IndexEntry> Entries(Database database, string withNames, params object[] parameters)
    {
        var rows = database.Query(
            $"""
            {withNames}
            SELECT name, ordering, created,
                (SELECT created FROM bspsa_journal WHERE persistence_id = name ORDER BY sequence_number LIMIT 1)
            FROM names JOIN bspsa_journal ON ordering =
                (SELECT ordering FROM bspsa_journal WHERE persistence_id = name ORDER BY sequence_number DESC LIMIT 1)
            """,
            row => new IndexEntry(
                row.GetString(0).Split('/')[0],
                new DateTime(Math.Clamp(row.GetInt64(3), 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc),
                row.GetInt64(1),
                row.GetInt64(2)),
            parameters);
        var entries = rows.GroupBy(entry => entry.Name, (_, both) =>
            both.MaxBy(entry => entry.LastPosition)! with { Created = both.Min(entry => entry.Created) });
        return [.. entries.OrderByDescending(entry => entry.Created)];
    }
}

internal sealed class UnknownTuneException(string message) : Exception(message);
