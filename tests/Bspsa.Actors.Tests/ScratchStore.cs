using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Actors.Tuning;
using Bspsa.Matches;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;
using Google.Protobuf;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bspsa.Actors.Tests;

/// <summary>A real SQLite store in a temporary folder, whose name needs quoting.</summary>
internal sealed class ScratchStore : IDisposable
{
    public ScratchStore(string? fixture = null)
    {
        if (fixture is not null)
        {
            var original = Path.Combine(AppContext.BaseDirectory, "Data", fixture, SqliteDatabase.FileName);
            File.Copy(original, Path.Combine(Folder, SqliteDatabase.FileName));
        }

        Database = SqliteDatabase.FindOrCreate(Folder);
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("bspsa é; ").FullName;

    public SqliteDatabase Database { get; }

    public List<long> Snapshots =>
        Database.Query("SELECT sequence_number FROM bspsa_snapshots ORDER BY 1", row => row.GetInt64(0));

    /// <summary>A new reader, which remembers nothing.</summary>
    public StoredTune Tune(string name = Samples.Name) => new(Database, name);

    public List<IMessage> Events(string name = Samples.Name)
    {
        var journal = Tune(name).Journal;
        return [.. journal.Events(0, journal.LastNumber()).Select(entry => entry.Event)];
    }

    public Task<ActorHost> StartHostAsync() => ActorHost.StartLocalAsync(Database, NullLoggerFactory.Instance);

    /// <summary>Plays a stored tune on to a budget, one pair at a time.</summary>
    public async Task<TuneStatus> PlayOnAsync(string name, long pairs, Func<Pairing, PairOutcome> judge)
    {
        var (stored, log) = (Tune(name).ReadOutline()!, new LogLines());
        await using var host = await StartHostAsync();
        await using var tune =
            new TuneHandle(host.System, TuneCreated.Of(stored.Spec, stored.Id), Tune(name), log);
        await tune.AskAsync(new Amend(new TuneSpec(stored.Spec) { Pairs = pairs }));
        var address = new PoolAddress(tune.Id, name, "worker", tune.Actor);
        var players = FakePlayer.All(judge);
        host.System.ActorOf(PoolParent.Of(address, players, log)).Tell(new RunnerPool.SetSlots(1));
        await Patience.UntilAsync(async () => (await tune.AskAsync()).IsFinished);
        return Tune(name).ReadStatus()!;
    }

    public void Execute(string sql, params object[] parameters) => Database.Query(sql, _ => true, parameters);

    public void Append(IEnumerable<IMessage> events)
    {
        var number = Tune().Journal.LastNumber();
        using var connection = new SqliteConnection(Database.ConnectionString);
        connection.Open();
        using var transaction = connection.BeginTransaction();
        foreach (var happened in events)
        {
            using var insert = connection.CreateCommand();
            insert.CommandText = $"""
                INSERT INTO bspsa_journal VALUES
                (NULL, '{Samples.Name}', {++number}, 1, 0, NULL, {MessageCodec.SerializerId}, @manifest, 'w', @message)
                """;
            insert.Parameters.AddWithValue("manifest", MessageCodec.ManifestOf(happened.GetType()));
            insert.Parameters.AddWithValue("message", MessageCodec.Encode(happened));
            insert.ExecuteNonQuery();
        }

        transaction.Commit();
    }

    public void Snapshot(int number, Action<TuneSnapshot>? change = null)
    {
        var snapshot = Samples.Replay(Events().Take(number)).ToSnapshot();
        change?.Invoke(snapshot);
        Execute(
            "INSERT OR REPLACE INTO bspsa_snapshots VALUES (@p0, @p1, 1, @p2, 'tune-snapshot', @p3)",
            Samples.Name,
            number,
            MessageCodec.SerializerId,
            MessageCodec.Encode(snapshot));
    }

    public void FlipBit(string table, string column, long number)
    {
        var bytes = Database
            .Query($"SELECT {column} FROM {table} WHERE sequence_number = {number}", row => (byte[])row[0])
            .Single();
        bytes[bytes.Length / 2] ^= 4;
        Execute($"UPDATE {table} SET {column} = @p0 WHERE sequence_number = {number}", bytes);
    }

    public void Dispose()
    {
        Database.Dispose();
        Directory.Delete(Folder, recursive: true);
    }
}
