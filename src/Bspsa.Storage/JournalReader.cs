using Bspsa.Protocol;
using Bspsa.Tunes;
using Google.Protobuf;

namespace Bspsa.Storage;

/// <summary>Reads one tune's rows without an actor system, so that it is quick and works beside the writer.</summary>
internal sealed class JournalReader(Database database, string name)
{
    private const int PageSize = 200;

    /// <summary>How many events the tune has.</summary>
    public long LastNumber() => database.Query(
        "SELECT sequence_number FROM bspsa_journal WHERE persistence_id = @p0 ORDER BY sequence_number DESC LIMIT 1",
        row => row.GetInt64(0),
        name).SingleOrDefault();

    /// <summary>
    /// The events after <paramref name="after"/>, through <paramref name="through"/>, each one checked.
    /// </summary>
    public IEnumerable<(long Number, IMessage Event)> Events(long after, long through)
    {
        while (after < through)
        {
            var last = Math.Min(through, after + PageSize);
            var rows = database.Query(
                """
                SELECT sequence_number, manifest, message FROM bspsa_journal
                WHERE persistence_id = @p0 AND sequence_number > @p1 AND sequence_number <= @p2 ORDER BY sequence_number
                """,
                row => (Number: row.GetInt64(0), Manifest: row.GetString(1), Bytes: row.GetFieldValue<byte[]>(2)),
                name,
                after,
                last);
            foreach (var row in rows)
            {
                if (row.Number != after + 1)
                {
                    break;
                }

                after = row.Number;
                yield return (row.Number, Checked(row.Number, () => MessageCodec.Decode(row.Manifest, row.Bytes)));
            }

            if (after < last)
            {
                throw Damaged(after + 1, "it is missing", $", or have `bspsa repair {name}` play its pairs again");
            }
        }
    }

    /// <summary>The newest snapshot that is undamaged and of a layout that we know, or (0, null).</summary>
    public (long Number, TuneState? State) SoundSnapshot(long through, ExperimentMaker make)
    {
        var numbers = database.Query(
            "SELECT sequence_number FROM bspsa_snapshots WHERE persistence_id = @p0 AND sequence_number <= @p1",
            row => row.GetInt64(0),
            name,
            through);
        foreach (var number in numbers.OrderDescending())
        {
            try
            {
                // Akka loads the same row next, and would fail on another serializer or an impossible time.
                var found = database.Query(
                    """
                    SELECT manifest, snapshot FROM bspsa_snapshots
                    WHERE persistence_id = @p0 AND sequence_number = @p1 AND serializer_id = @p2
                    AND created BETWEEN 0 AND @p3
                    """,
                    row => MessageCodec.Decode(row.GetString(0), row.GetFieldValue<byte[]>(1)),
                    name,
                    number,
                    MessageCodec.SerializerId,
                    DateTime.MaxValue.Ticks);
                if (found is [TuneSnapshot snapshot])
                {
                    return (number, new TuneState(snapshot, make));
                }
            }
            catch (Exception damage) when (damage is InvalidDataException or StoreException { IsOutage: false })
            {
                // An older snapshot, or the events alone, give the same state.
            }
        }

        return (0, null);
    }

    /// <summary>Pairs a second since the writer started or last changed anything, from up to 200 recent ones.</summary>
    public double? RecentRate(DateTime now)
    {
        var pair = MessageCodec.ManifestOf(typeof(PairPlayed));
        var rows = database.Query(
            """
            SELECT manifest, created FROM bspsa_journal
            WHERE persistence_id = @p0 ORDER BY sequence_number DESC LIMIT 200
            """,
            row => (IsPair: row.GetString(0) == pair, Created: row.GetInt64(1)),
            name);
        var pairs = Math.Min(rows.TakeWhile(row => row.IsPair).Count(), rows.Count - 1);
        return pairs > 0 && TimeSpan.FromTicks(now.Ticks - rows[pairs].Created).TotalSeconds is > 0 and var seconds
            ? pairs / seconds
            : null;
    }

    /// <summary>Runs a step that reads event <paramref name="number"/>, naming that event if it is damaged.</summary>
    public T Checked<T>(long number, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidDataException damage)
        {
            throw Damaged(number, damage.Message);
        }
    }

    private StoreException Damaged(long number, string how, string otherwise = "") => new(
        $"{database.Location} is damaged: event {number} of '{name}' cannot be read, because {how}. "
        + $"It is left as it is: restore it from a back-up{otherwise}.");
}
