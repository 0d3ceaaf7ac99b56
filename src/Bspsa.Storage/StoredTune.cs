using Bspsa.Protocol;
using Bspsa.Protocol.State;

namespace Bspsa.Storage;

/// <summary>A tune as the store has it. It keeps nothing between its calls, which block.</summary>
internal sealed class StoredTune(Database database, string name) : ITuneJournal
{
    /// <summary>At least, but for the one at a tune's end. A shorter tune has none.</summary>
    public const int EventsPerSnapshot = 500;

    public string Name => name;

    public JournalReader Journal { get; } = new(database, name);

    /// <summary>Null if there is no such tune.</summary>
    public TuneStatus? ReadStatus()
    {
        if (ReadState() is not { } state)
        {
            return null;
        }

        var isRunning = state.WantsGames && database.IsLocked(name);
        return state.Status() with
        {
            HasWriter = isRunning,
            PairsPerSecond = isRunning ? Journal.RecentRate(DateTime.UtcNow) : null,
        };
    }

    /// <summary>Null if there is no such tune.</summary>
    public TuneState? ReadState() => Read(isOutline: false).State;

    /// <summary>Its settings and progress, without the cost of restoring its optimiser.</summary>
    public TuneStatus? ReadOutline() => Read(isOutline: true).State?.Status();

    /// <summary>The last event's number, and the length of the PGN text up to it.</summary>
    public (long Event, long Bytes) ReadPgnEnd()
    {
        var (last, state) = Read(isOutline: true);
        return (last, state?.PgnBytes ?? 0);
    }

    /// <summary>In the order applied.</summary>
    public IEnumerable<PairPlayed> ReadPairs() =>
        Journal.Events(0, Journal.LastNumber()).Select(entry => entry.Event).OfType<PairPlayed>();

    /// <summary>
    /// Makes us its one writer. With <paramref name="expectsNone"/>, nobody may have begun it meanwhile.
    /// </summary>
    public void Claim(bool expectsNone)
    {
        if (!database.TryLock(name) || (expectsNone && Journal.LastNumber() > 0))
        {
            throw new StoreException(
                $"'{name}' is already being run by another process on {database.Location}. Stop that one "
                + "first, or give another --name.")
            { IsTaken = true };
        }
    }

    public long PrepareToWrite(long through)
    {
        if (!database.TryLock(name))
        {
            throw new StoreException($"another process has taken over '{name}' in {database.Location}");
        }

        // If the last events were lost, their snapshots would be believed as soon as new events took their numbers.
        var last = Journal.LastNumber();
        database.Query(
            "DELETE FROM bspsa_snapshots WHERE persistence_id = @p0 AND sequence_number > @p1", _ => true, name, last);
        return Journal.SoundSnapshot(Math.Min(last, through), isOutline: true).Number;
    }

    public StoreException Explain(Exception cause) => database.Explain(cause);

    private (long Last, TuneState? State) Read(bool isOutline)
    {
        var last = Journal.LastNumber();
        var (applied, state) = last > EventsPerSnapshot ? Journal.SoundSnapshot(last, isOutline) : (0, null);
        foreach (var (next, happened) in Journal.Events(applied, last))
        {
            state = Journal.Checked(next, () => TuneState.After(state, happened, isOutline));
        }

        return (last, state);
    }
}
