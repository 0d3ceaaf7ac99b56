using Bspsa.Protocol;
using Bspsa.Tunes;
using Google.Protobuf;

namespace Bspsa.Storage;

/// <summary>A tune as the store has it. It keeps nothing between its calls, which block.</summary>
internal sealed class StoredTune(Database database, string name) : ITuneJournal
{
    /// <summary>At least, but for the one at a tune's end. A shorter tune has none.</summary>
    public const int EventsPerSnapshot = 500;

    public string Name => name;

    public JournalReader Journal { get; } = new(database, name);

    /// <summary>The events of its request, from before it was built. No tune's name has a slash.</summary>
    public StoredTune Requests => Beside($"{name}/request");

    /// <summary>Another of the same store.</summary>
    public StoredTune Beside(string other) => new(database, other);

    /// <summary>Its name and those of its verifications and tests, as far as they are stored.</summary>
    public IEnumerable<string> ReadFamily() => TuneIndex.ReadFamily(database, name).Select(entry => entry.Name);

    /// <summary>Null if it has not begun.</summary>
    public TuneCreated? ReadCreation() =>
        Journal.Events(0, Math.Min(1, Journal.LastNumber())).SingleOrDefault().Event as TuneCreated;

    /// <summary>Its latest state, if a coordinator had to build it.</summary>
    public RequestRecord? ReadRequest() => Requests.Journal.LastNumber() is > 0 and var last
        ? Requests.Journal.Events(last - 1, last).Single().Event as RequestRecord
        : null;

    /// <summary>We must be its writer.</summary>
    public void WriteRequest(RequestRecord request) => Requests.Append(request);

    /// <summary>
    /// Null if there is no such tune. A finished one is read with no optimiser. If an earlier version finished it, its
    /// charts need one, so they are left out unless they are asked for.
    /// </summary>
    public TuneStatus? ReadStatus(bool withCharts = false)
    {
        if (Read(TuneState.Outline) is not { } state)
        {
            return null;
        }

        if (withCharts && state is { Spec.Comparison.Sprt: not null, HasWholePath: false })
        {
            // An earlier version's snapshots hold no path.
            state = Read(TuneState.Outline, Journal.LastNumber(), usesSnapshot: false)!;
        }

        var result = withCharts ? OldResult.Whole(this, state) : OldResult.Shown(this, state);
        state = result is not null ? TuneState.After(state, result) : state.Experiment is null ? ReadState()! : state;
        var isRunning = state.WantsGames && database.IsLocked(name);
        return state.Status() with
        {
            HasWriter = isRunning,
            PairsPerSecond = isRunning ? Journal.RecentRate(DateTime.UtcNow) : null,
        };
    }

    /// <summary>Null if there is no such tune.</summary>
    public TuneState? ReadState() => Read(TuneState.Whole);

    /// <summary>Its settings and progress, without the cost of restoring its optimiser.</summary>
    public TuneStatus? ReadOutline() => Read(TuneState.Outline)?.Status();

    /// <summary>The last event's number, and the length of the PGN text up to it.</summary>
    public (long Event, long Bytes) ReadPgnEnd()
    {
        var last = Journal.LastNumber();
        return (last, Read(TuneState.Outline, last)?.PgnBytes ?? 0);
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
        return Journal.SoundSnapshot(Math.Min(last, through), TuneState.Outline).Number;
    }

    public StoreException Explain(Exception cause) => database.Explain(cause);

    /// <summary>Journals the whole result of a tune that an earlier version finished. We must be its writer.</summary>
    public void StoreOldResult()
    {
        if (Read(TuneState.Outline) is { Outcome: not { IsWhole: true } } outline
            && OldResult.Whole(this, outline) is { } result)
        {
            Append(result);
        }
    }

    /// <summary>Journals one more event while no actor has the tune. We must be its writer.</summary>
    public void Append(IMessage happened) => Insert(Journal.LastNumber() + 1, happened);

    /// <summary>Writes one event, as Akka would have, while no actor has the tune.</summary>
    public void Insert(long number, IMessage happened) => database.Query(
        """
        INSERT INTO bspsa_journal (persistence_id, sequence_number, created, deleted, identifier, manifest, message)
        VALUES (@p0, @p1, @p2, FALSE, @p3, @p4, @p5)
        """,
        _ => true,
        name,
        number,
        DateTime.UtcNow.Ticks,
        MessageCodec.SerializerId,
        MessageCodec.ManifestOf(happened.GetType()),
        MessageCodec.Encode(happened));

    public TuneState? Read(ExperimentMaker make) => Read(make, Journal.LastNumber());

    private TuneState? Read(ExperimentMaker make, long last, bool usesSnapshot = true)
    {
        var (applied, state) = usesSnapshot && last > EventsPerSnapshot ? Journal.SoundSnapshot(last, make) : (0, null);
        foreach (var (next, happened) in Journal.Events(applied, last))
        {
            state = Journal.Checked(next, () => TuneState.After(state, happened, make));
        }

        return state;
    }
}
