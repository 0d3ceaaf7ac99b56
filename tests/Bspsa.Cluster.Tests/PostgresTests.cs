using Bspsa.Core;
using Bspsa.Storage;

namespace Bspsa.Cluster.Tests;

public sealed class PostgresServer : IAsyncLifetime, IDisposable
{
    public PostgresServer() => Postgres = new Postgres(Work);

    internal Workspace Work { get; } = new();

    internal Postgres Postgres { get; }

    public Task InitializeAsync() => Postgres.Create();

    public async Task DisposeAsync() => await Postgres.DisposeAsync();

    public void Dispose() => Work.Dispose();
}

public sealed class PostgresTests(PostgresServer shared) : IClassFixture<PostgresServer>, IAsyncLifetime
{
    private readonly Workspace _work = shared.Work;
    private readonly Postgres _postgres = shared.Postgres;

    /// <summary>A test that failed may have left it stopped.</summary>
    public Task InitializeAsync() => _postgres.Start();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_tune_has_one_writer_and_outlives_a_kill_and_a_restart_of_the_database()
    {
        PostgresDatabase.FindOrCreate(_postgres.Url).Dispose();
        var slow = _work.Write("slow", "");
        string[] tune =
        [
            "tune", "--db", _postgres.Url, "--name", "t", "--param", "Skill", "--depth", "1", "--pairs", "60",
            "--pgn", "t.pgn", "--concurrency", "1",
            .. Programs.Engine("fault=slow", "at=ucinewgame", "pause=400", $"while={slow}"),
        ];
        var killed = _work.Start(tune);
        await _postgres.UntilPairsGrow(by: 1);
        (await _work.Run(tune)).Expect(2, "already being run by another process");
        killed.Send(Signal.Kill);
        await killed.Ended();
        await Polling.Until(async () => await _postgres.Query("TABLE pg_locks", row => row.GetString(0)) is var locks
            && !locks.Contains("advisory"), "its lock is free");

        var resumed = _work.Start(tune);
        await _postgres.UntilPairsGrow(by: 2);
        await _postgres.Stop(crash: true);
        await resumed.UntilItSays("results wait until the journal is back");
        await _postgres.Start();
        File.Delete(slow);
        var outcome = (await resumed.Ended()).Expect(0, "resuming after", "the journal is back");

        (await _work.Pairs("t", "--db", _postgres.Url)).AssertEachTicketOnce(60);
        Assert.Equal(120, _work.Read("t.pgn").Split("[Event ").Length - 1);
        Assert.DoesNotContain(Postgres.Password, outcome.Errors + outcome.Output);
    }

    [Fact]
    public async Task A_lock_is_taken_back_after_a_break_unless_another_took_it_first()
    {
        using var one = PostgresDatabase.FindOrCreate(_postgres.Url);
        using var other = one.OpenAgain();
        Task Break() => _postgres.Query(
            "SELECT pg_terminate_backend(pid, 60000) FROM pg_locks WHERE locktype = 'advisory'", _ => true);
        Assert.True(one.TryLock("a") && one.TryLock("b"));
        await Break();
        Assert.True(one.TryLock("a"));
        Assert.False(other.TryLock("b"));

        // Its signs of life race us for the lock.
        do
        {
            await Break();
        }
        while (!other.TryLock("b"));
        Assert.False(one.TryLock("a"));
        Assert.False(one.IsLocked("a"));
        one.Unlock("a");
        Assert.True(one.TryLock("a"));
    }

    [Fact]
    public async Task A_coordinator_waits_for_its_database_and_outlasts_a_long_outage()
    {
        await _postgres.Query("CREATE DATABASE served", _ => true);
        var server = new Server(_work);
        var store = _postgres.Url[..^"postgres".Length] + "served";
        await _postgres.Stop(crash: false);
        var started = server.Start("--db", store, "--concurrency", "1");
        using var process = server.Process;
        await process.UntilItSays("waiting for the store");
        await _postgres.Start();
        await started;
        var judge = Programs.Judge("fault=wait", "after=5", $"while={_work.Write("hold", "")}");
        await _work.Succeed(
            "submit", "--db", store, "--name", "s", "--judge", judge, "--params", _work.TwoParameters(),
            "--pairs", "60");
        await Eventually.True(() => _work.Has("hold.waiting"), "a pair is in progress");

        await _postgres.Stop(crash: false);
        File.Delete(_work.PathOf("hold"));
        var health = await server.Send("/health");
        Assert.Equal(System.Net.HttpStatusCode.ServiceUnavailable, health.Code);
        Assert.Contains("bspsa_store_up 0", await server.Get("/metrics"));
        await process.UntilItSays("no longer active");
        await _postgres.Start();

        await server.UntilFinished("s");
        Assert.DoesNotContain(Postgres.Password, process.Errors + health.Body);
    }

    [Fact]
    public void A_wrong_password_is_no_outage_and_is_not_repeated()
    {
        var refusal = Assert.Throws<StoreException>(
            () => PostgresDatabase.Find(_postgres.Url.Replace("horse", "zebra")));
        Assert.False(refusal.IsOutage);
        Assert.Contains("password authentication failed", refusal.Message);
        Assert.DoesNotContain("zebra", refusal.Message);
    }

    [Theory]
    [InlineData("secret")]
    [InlineData("Password=secret")]
    [InlineData("Host=127.0.0.1;Pasword=secret")]
    [InlineData("postgresql://me:secret@127.0.0.1:port/tunes")]
    [InlineData("postgresql://localhost:1/secret@127.0.0.1/tunes")]
    public void A_malformed_connection_is_explained_without_being_repeated(string connection) => Assert.DoesNotContain(
        "secret", Assert.Throws<InputException>(() => PostgresDatabase.Find(connection)).Message);
}
