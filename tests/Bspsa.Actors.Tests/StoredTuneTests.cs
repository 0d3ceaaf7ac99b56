using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

/// <summary>Reading a tune of 600 pairs, with snapshots at events 200 and 550, after each kind of damage.</summary>
public sealed class StoredTuneTests : IDisposable
{
    private static readonly Dictionary<string, Action<ScratchStore, int>> SnapshotDamage = new()
    {
        ["a flipped bit"] = (store, number) => store.FlipBit("bspsa_snapshots", "snapshot", number),
        ["another layout"] = (store, number) => store.Snapshot(number, snapshot => snapshot.Experiment[0]++),
        ["no bytes"] = Set("snapshot = NULL"),
        ["too few bytes"] = Set("snapshot = substr(snapshot, 1, 100)"),
        ["another manifest"] = Set("manifest = 'System.Object'"),
        ["another serializer"] = Set("serializer_id = 1"),
        ["an impossible time"] = Set("created = -1"),
    };

    private static readonly Dictionary<string, (Action<ScratchStore> Damage, string Report)> EventDamage = new()
    {
        ["a flipped bit"] = (
            store => store.FlipBit("bspsa_journal", "message", 570),
            "event 570 of 'tune' cannot be read, because its checksum is wrong"),
        ["a missing row"] = (
            store => store.Execute("DELETE FROM bspsa_journal WHERE sequence_number = 570"),
            "event 570 of 'tune' cannot be read, because it is missing"),
        ["an unknown manifest"] = (
            store => store.Execute("UPDATE bspsa_journal SET manifest = 'x' WHERE sequence_number = 570"),
            "event 570 of 'tune' cannot be read, because it is of an unknown kind"),
        ["a pair twice"] = (
            store => store.Append([Pair(5)]),
            "event 602 of 'tune' cannot be read, because it repeats an earlier one"),
    };

    private readonly ScratchStore _store = new();
    private readonly TuneStatus _expected;

    public StoredTuneTests()
    {
        var events = History(600, 700);
        _expected = Replay(events).Status();
        _store.Append(events);
        _store.Snapshot(200);
        _store.Snapshot(550);
    }

    public static TheoryData<string> SnapshotCases => [.. SnapshotDamage.Keys];

    public static TheoryData<string> EventCases => [.. EventDamage.Keys];

    [Theory]
    [MemberData(nameof(SnapshotCases))]
    public void A_damaged_snapshot_falls_back_on_an_older_one_and_then_on_the_events(string damage)
    {
        Assert.Equal(550, _store.Tune().PrepareToWrite(long.MaxValue));
        foreach (var (damaged, fallback) in new[] { (550, 200), (200, 0) })
        {
            SnapshotDamage[damage](_store, damaged);
            Assert.Equal(fallback, _store.Tune().Journal.SoundSnapshot(long.MaxValue, TuneState.Whole).Number);
            AssertSameBelief(_expected, _store.Tune().ReadStatus());
        }
    }

    [Theory]
    [MemberData(nameof(EventCases))]
    public void A_damaged_event_is_named(string name)
    {
        EventDamage[name].Damage(_store);
        var failure = Assert.Throws<StoreException>(() => _store.Tune().ReadStatus());
        Assert.Contains($"{_store.Database.Location} is damaged: {EventDamage[name].Report}", failure.Message);
    }

    [Fact]
    public void Damage_before_a_snapshot_is_met_only_by_reading_every_pair()
    {
        _store.FlipBit("bspsa_journal", "message", 7);
        AssertSameBelief(_expected, _store.Tune().ReadStatus());
        Assert.Throws<StoreException>(() => _store.Tune().ReadPairs().Count());
    }

    [Fact]
    public void A_snapshot_of_events_that_were_lost_is_not_believed_once_others_replace_them()
    {
        _store.Execute("DELETE FROM bspsa_journal WHERE sequence_number > 501");
        Assert.Equal(200, _store.Tune().PrepareToWrite(long.MaxValue));
        _store.Append(Enumerable.Range(501, 100).Select(ticket => Pair(ticket)));

        AssertSameBelief(Replay(_store.Events()).Status(), _store.Tune().ReadStatus());
    }

    [Fact]
    public void A_gap_is_filled_and_costs_only_its_own_pairs()
    {
        _store.Append([new TuneAmended { Spec = Spec(900) }, Pair(800)]);
        _store.Execute("DELETE FROM bspsa_journal WHERE sequence_number BETWEEN 300 AND 304 OR sequence_number = 602");
        Assert.Equal((6, 0), (GapRepair.Run(_store.Database, Name), GapRepair.Run(_store.Database, Name)));

        var tune = Replay(_store.Events());
        Assert.Equal([299, 300, 301, 302, 303], Enumerable.Range(1, 600).Where(ticket => tune.Needs(ticket)));
        Assert.Equal((596, 800), (tune.PairsDone, tune.Spec.Pairs));
        AssertSameBelief(tune.Status(), _store.Tune().ReadStatus());
    }

    [Fact]
    public void A_reader_follows_the_writer_and_its_lock()
    {
        var reader = _store.Tune();
        Assert.Equal("stopped", reader.ReadStatus()?.State);
        Assert.True(_store.Database.TryLock(Name));
        _store.Append([Pair(650)]);
        Assert.Equal(("running", 601), (reader.ReadStatus()?.State, reader.ReadStatus()?.PairsDone));
        _store.Append([new PhaseChanged { Phase = Phase.Paused }]);
        Assert.Equal("paused", reader.ReadStatus()?.State);

        Assert.Null(_store.Tune("absent").ReadStatus());
        Assert.Equal([Name], TuneIndex.Read(_store.Database).Select(entry => entry.Name));
    }

    public void Dispose() => _store.Dispose();

    private static Action<ScratchStore, int> Set(string change) =>
        (store, number) => store.Execute($"UPDATE bspsa_snapshots SET {change} WHERE sequence_number = {number}");
}
