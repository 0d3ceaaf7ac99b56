using System.Net;

namespace Bspsa.Cluster.Tests;

/// <summary>A coordinator that plays a slow tune, while its PostgreSQL server misbehaves.</summary>
public sealed class FailoverTests : IAsyncLifetime, IDisposable
{
    private const int Budget = 80;

    private readonly Workspace _work = new();
    private readonly Postgres _postgres;
    private readonly Server _server;

    public FailoverTests()
    {
        _postgres = new Postgres(_work);
        _server = new Server(_work);
    }

    private string[] Store => ["--db", _postgres.Url];

    public Task InitializeAsync() => _postgres.Create();

    public async Task DisposeAsync() => await _postgres.DisposeAsync();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task Pairs_that_a_promoted_replica_lacks_are_played_again_with_a_warning()
    {
        await using var replica = await _postgres.Replicate();
        await Begin();
        await Polling.Until(
            async () => await replica.Query("SELECT to_regclass('bspsa_journal')::text", row => row[0]) is [string]
                && await replica.PairCount() > 0,
            "the replica has some pairs");
        await replica.Stop(crash: false);
        await _postgres.UntilPairsGrow(by: 4);

        // Frozen, it sees no outage, and its next write goes straight to the replica.
        _server.Process.Send(Signal.Stop);
        await _postgres.Stop(crash: true);
        await replica.Promote();
        _server.Process.Send(Signal.Continue);
        await _server.Process.UntilItSays("they are played again");

        await Finish();
        var gap = await Assert.ThrowsAsync<Npgsql.PostgresException>(() => replica.Query(
            """
            INSERT INTO bspsa_journal (persistence_id, sequence_number, created, deleted, message)
            VALUES ('t', 999, 0, FALSE, '')
            """,
            _ => true));
        Assert.Contains("lost the latest events", gap.Message);
    }

    [Fact]
    public async Task A_journal_with_a_gap_is_named_by_health_and_mended_by_repair()
    {
        await Begin();
        await _postgres.UntilPairsGrow(by: 5);
        _server.Process.Dispose();
        await _postgres.Query("DELETE FROM bspsa_journal WHERE sequence_number IN (3, 4)", _ => true);

        await _server.Start([.. Store, "--concurrency", "1"]);
        await UntilHealthIs(HttpStatusCode.OK, "bspsa repair t");
        (await _work.Run(["repair", "t", .. Store])).Expect(0, "2 events were missing");
        await Finish();
        await UntilHealthIs(HttpStatusCode.OK, "\"ok\"");
    }

    [Fact]
    public async Task A_read_only_spell_is_waited_out_and_shown_by_health()
    {
        async Task SetReadOnly(string value)
        {
            await _postgres.Query($"ALTER SYSTEM SET default_transaction_read_only = {value}", _ => true);
            await _postgres.Query("SELECT pg_reload_conf()", _ => true);
        }

        await Begin();
        await SetReadOnly("on");
        await UntilHealthIs(HttpStatusCode.ServiceUnavailable, "read-only");
        await SetReadOnly("off");
        await Finish();
        await UntilHealthIs(HttpStatusCode.OK, "\"ok\"");
    }

    [Theory]
    [InlineData(1, "locks")]
    [InlineData(2, "holder")]
    [InlineData(3, "format 3")]
    public async Task An_older_store_is_upgraded_only_once_no_old_coordinator_uses_it(int format, string session)
    {
        await Begin();
        _server.Process.Dispose();
        await _postgres.Query(
            $"UPDATE bspsa_store SET format_version = {format}; DROP FUNCTION bspsa_refuse_gap CASCADE", _ => true);
        await using (var old = new Npgsql.NpgsqlConnection($"{_postgres.Direct};Application Name=bspsa {session} 1"))
        {
            await old.OpenAsync();
            (await _work.Run(["serve", "--listen", "0", .. Store]))
                .Expect(2, $"bspsa 0.{format} is still using", "upgrade");
            await _work.Succeed(["status", "t", .. Store]);
        }

        await _server.Start([.. Store, "--concurrency", "1"]);
        Assert.Equal([4], await _postgres.Query("TABLE bspsa_store", row => row.GetInt32(0)));
        await Finish();
    }

    private async Task Begin()
    {
        await _server.Start([.. Store, "--concurrency", "1"]);
        var judge = Programs.Judge("fault=slow", "pause=700", $"while={_work.Write("slow", "")}");
        string[] tune = ["--name", "t", "--judge", judge, "--params", _work.TwoParameters(), "--pairs", $"{Budget}"];
        await _work.Succeed(["submit", .. Store, .. tune]);
        await _postgres.UntilPairsGrow(by: 1);
    }

    private async Task Finish()
    {
        File.Delete(_work.PathOf("slow"));
        await Polling.Until(
            async () => (await _server.Send("/api/tunes/t")).Body.Contains("\"finished\""), "it is finished");
        (await _work.Pairs("t", Store)).AssertEachTicketOnce(Budget);
    }

    private Task UntilHealthIs(HttpStatusCode code, string said) => Polling.Until(
        async () => await _server.Send("/health") is var health && health.Code == code && health.Body.Contains(said),
        $"its health says {said}");
}
