using Bspsa.Protocol;

namespace Bspsa.Storage;

/// <summary>A stored name, with when it was asked for, and where and when its last event was written.</summary>
internal sealed record IndexEntry(string Name, DateTime Created, long LastPosition, long LastWritten);

/// <summary>What a store holds, found without reading any event.</summary>
internal static class TuneIndex
{
    /// <summary>Newest first. The query hops along the index, where GROUP BY would read every event.</summary>
    public static List<IndexEntry> Read(Database database) =>
    [
        .. database.Query(
            """
            WITH RECURSIVE names(name) AS (
                SELECT MIN(persistence_id) FROM bspsa_journal
                UNION ALL
                SELECT (SELECT MIN(persistence_id) FROM bspsa_journal WHERE persistence_id > name) FROM names
                WHERE name IS NOT NULL)
            SELECT name, ordering, created,
                (SELECT created FROM bspsa_journal WHERE persistence_id = name ORDER BY sequence_number LIMIT 1)
            FROM names JOIN bspsa_journal ON ordering =
                (SELECT ordering FROM bspsa_journal WHERE persistence_id = name ORDER BY sequence_number DESC LIMIT 1)
            """,
            row => new IndexEntry(
                row.GetString(0).Split('/')[0],
                new DateTime(Math.Clamp(row.GetInt64(3), 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc),
                row.GetInt64(1),
                row.GetInt64(2)))
            .GroupBy(entry => entry.Name, (_, both) =>
                both.MaxBy(entry => entry.LastPosition)! with { Created = both.Min(entry => entry.Created) })
            .OrderByDescending(entry => entry.Created),
    ];

    /// <summary>
    /// The stored name that is this or, failing that, the only one that begins so. Null if none does.
    /// </summary>
    public static string? Complete(Database database, string prefix)
    {
        if (!prefix.AsSpan().ContainsAny('\0', '/') && new JournalReader(database, prefix).LastNumber() > 0)
        {
            return prefix;
        }

        var fitting = Read(database).Select(entry => entry.Name).Where(name => prefix != ""
            && name.StartsWith(prefix, StringComparison.Ordinal) && name.IndexOf(TuneSpec.Separator, prefix.Length) < 0)
                .ToList();
        return fitting.Contains(prefix) ? prefix
            : fitting.Count < 2 ? fitting.SingleOrDefault()
            : throw new UnknownTuneException(
                $"'{prefix}' begins {fitting.Count} names, such as {string.Join(", ", fitting.Take(5))}; "
                + "give more of it");
    }
}

internal sealed class UnknownTuneException(string message) : Exception(message);
