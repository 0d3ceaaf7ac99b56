using System.Text;
using Akka.Actor;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

/// <summary>The posterior on real SQLite, as the program runs it.</summary>
public sealed class WriterTests : IAsyncLifetime, IDisposable
{
    private readonly ScratchStore _store = new();
    private ActorHost _host = null!;

    [Fact]
    public async Task Two_snapshots_and_all_events_are_kept_and_nothing_stored_names_a_type()
    {
        var pairs = History(1500, 1500).OfType<PairPlayed>().ToList();
        List<long> saved = [];
        foreach (var chunk in pairs.Chunk(StoredTune.EventsPerSnapshot))
        {
            // A new posterior owes no rest between snapshots.
            await using var tune = Open(1500);
            await tune.AskAsync();
            Array.ForEach(chunk, pair => tune.Actor.Tell(Record(pair), ActorRefs.NoSender));
            await Patience.UntilAsync(() =>
            {
                var kept = _store.Snapshots;
                return kept.LastOrDefault() > saved.LastOrDefault() && kept.Count <= 2;
            });
            await tune.AskAsync();
            saved.Add(_store.Snapshots[^1]);
        }

        Assert.Equal(saved[1..], _store.Snapshots);
        Assert.Equal(pairs, _store.Tune().ReadPairs());
        var (number, state) = _store.Tune().Journal.SoundSnapshot(long.MaxValue, TuneState.Whole);
        Assert.Equal(
            MessageCodec.Encode(Replay(_store.Events().Take((int)number)).ToSnapshot()),
            MessageCodec.Encode(state!.ToSnapshot()));

        var cells = _store.Database.Query(
            """
            SELECT identifier, manifest, tags, writer_uuid, message FROM bspsa_journal
            UNION ALL SELECT serializer_id, manifest, NULL, NULL, snapshot FROM bspsa_snapshots
            """,
            row => (row.GetInt32(0), $"{row[1]} {row[2]} {row[3]} {Encoding.Latin1.GetString((byte[])row[4])}"));
        Assert.All(cells, cell => Assert.Equal(7351, cell.Item1));
        Assert.All(cells, cell => Assert.DoesNotMatch(@"Bspsa\.|Akka\.|System\.|\$type", cell.Item2));
    }

    [Fact]
    public async Task A_finished_tune_has_no_event_left_to_replay()
    {
        var events = History(600, 600);
        _store.Append([.. events.SkipLast(1)]);
        _store.Snapshot(550);

        await using var tune = Open(600);
        await tune.AskAsync();
        tune.Actor.Tell(Record((PairPlayed)events[^1]), ActorRefs.NoSender);

        Assert.True((await tune.AskAsync()).IsFinished);
        Assert.Equal(_store.Tune().Journal.LastNumber(), _store.Snapshots[^1]);
    }

    [Theory]
    [InlineData(250)]
    [InlineData(250, 100)]
    public async Task The_writer_recovers_past_damaged_snapshots(params int[] damaged)
    {
        var events = History(300, 400);
        _store.Append(events);
        _store.Snapshot(100);
        _store.Snapshot(250);
        Array.ForEach(damaged, number => _store.FlipBit("bspsa_snapshots", "snapshot", number));

        await using var tune = Open(400);
        AssertSameBelief(Replay(events).Status(), await tune.AskAsync());
    }

    [Fact]
    public async Task The_writer_recovers_past_snapshots_of_another_layout()
    {
        var events = History(300, 400);
        _store.Append(events);
        Array.ForEach([100, 200, 250], number => _store.Snapshot(number, snapshot => snapshot.Experiment[0]++));
        await using var tune = Open(400);
        AssertSameBelief(Replay(events).Status(), await tune.AskAsync());
    }

    [Theory]
    [InlineData("DELETE FROM bspsa_journal WHERE sequence_number = 4", "event 4 of 'tune' is missing")]
    [InlineData("UPDATE bspsa_journal SET deleted = 1 WHERE sequence_number = 6", "event 6 of 'tune' is missing")]
    [InlineData("UPDATE bspsa_journal SET message = x'00' WHERE sequence_number = 4", "its checksum is wrong")]
    public async Task The_writer_adds_nothing_to_a_damaged_journal(string damage, string report)
    {
        _store.Append(History(5, 10));
        _store.Execute(damage);

        await using var tune = Open(10);
        var failure = await Assert.ThrowsAsync<StoreException>(() => tune.AskAsync());
        Assert.Contains(report, failure.Message);
        Assert.Equal(6, _store.Tune().Journal.LastNumber());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stale_writer_fails_its_next_write_and_does_not_come_back(bool isLockFileDeleted)
    {
        await using var stale = Open(10);
        await stale.AskAsync();
        if (isLockFileDeleted)
        {
            Directory.Delete(Path.Combine(_store.Folder, "locks"), recursive: true);
        }
        else
        {
            _store.Database.Unlock(Name);
        }

        using var other = SqliteDatabase.FindOrCreate(_store.Folder);
        await using var fresh = Open(10, other);
        await fresh.AskAsync();

        stale.Actor.Tell(Record(Pair(1)), ActorRefs.NoSender);
        var failure = await Assert.ThrowsAsync<StoreException>(() => stale.AskAsync());
        Assert.StartsWith("another process has taken over 'tune'", failure.Message);
        fresh.Actor.Tell(Record(Pair(2)), ActorRefs.NoSender);
        await fresh.AskAsync();
        Assert.Equal([Creation(10), new WriterClaimed(), Pair(2)], _store.Events());
    }

    [Fact]
    public async Task A_second_writer_is_refused_before_it_writes()
    {
        using var other = SqliteDatabase.FindOrCreate(_store.Folder);
        Assert.True(other.TryLock(Name));

        await using var tune = Open(10);
        await Assert.ThrowsAsync<StoreException>(() => tune.AskAsync());
        Assert.Empty(_store.Events());
    }

    public async Task InitializeAsync() => _host = await _store.StartHostAsync();

    public async Task DisposeAsync() => await _host.DisposeAsync();

    public void Dispose() => _store.Dispose();

    private TuneHandle Open(long pairs, Database? database = null) =>
        new(_host.System, Creation(pairs), new StoredTune(database ?? _store.Database, Name), new LogLines());
}
