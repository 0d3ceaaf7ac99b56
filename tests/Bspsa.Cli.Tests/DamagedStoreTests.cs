using Microsoft.Data.Sqlite;

namespace Bspsa.Cli.Tests;

public sealed class DamagedStoreTests : WorkspaceTests
{
    private const string Store = ".bspsa/bspsa.db";

    [Fact]
    public async Task A_full_disk_stops_the_tune_and_loses_nothing()
    {
        var tune = JudgeTune(200, "log=heard");
        (await RunWithFilesUpTo(256, tune)).Expect(1, "Is the disk full?");
        var kept = await Work.Pairs("t");
        Assert.InRange(kept.Count, Math.Max(1, Heard().Distinct().Count() - 1), 199);

        await Work.Succeed(tune);
        var pairs = await Work.Pairs("t");
        Assert.Equal(kept, pairs.Take(kept.Count));
        Assert.Equal(Enumerable.Range(1, 200), pairs.Select(pair => (int)pair.Ticket));
    }

    [Fact]
    public async Task A_full_disk_under_the_PGN_file_stops_the_tune_and_loses_no_game()
    {
        (await Work.Run([.. EngineTune(3), "--pgn", "/dev/full"])).Expect(1, "cannot write the PGN file /dev/full");
        await Work.Succeed([.. EngineTune(3), "--pgn", "t.pgn"]);
        await AssertGames("t.pgn", await Work.Pairs("t"));
    }

    [Fact]
    public async Task A_damaged_snapshot_only_costs_time()
    {
        await Work.Succeed([.. JudgeTune(520), "--concurrency", "2"]);
        var theta = (await Work.Status("t")).Theta;
        Assert.NotEqual(0, Execute("UPDATE bspsa_snapshots SET snapshot = substr(snapshot, 1, length(snapshot) - 9)"));
        Assert.Equal(theta, (await Work.Status("t")).Theta);
        (await Work.Run(JudgeTune(530))).Expect(0, "resuming after 520 pairs");

        // The judge's optimum is 50.
        Assert.All((await Work.Status("t")).Theta, value => Assert.InRange(value, 42, 58));
    }

    [Theory]
    [InlineData("UPDATE bspsa_store SET format_version = 99", "written by a newer bspsa")]
    [InlineData("UPDATE bspsa_journal SET message = x'0000' WHERE sequence_number = 3", "event 3 of 't'")]
    [InlineData("DELETE FROM bspsa_journal WHERE sequence_number = 3", "it is missing")]
    [InlineData(null, "is damaged")]
    public async Task A_store_that_cannot_be_trusted_is_refused_and_left_as_it_is(string? sql, string said)
    {
        await Work.Succeed(JudgeTune(5));
        if (sql is null)
        {
            Work.Write(Store, new string('x', 20_000));
        }
        else
        {
            Assert.Equal(1, Execute(sql));
        }

        var bytes = File.ReadAllBytes(Work.PathOf(Store));
        (await Work.Run(JudgeTune(9))).Expect(2, said);
        (await Work.Run("status", "t")).Expect(2, said);
        Assert.Equal(bytes, File.ReadAllBytes(Work.PathOf(Store)));
    }

    /// <summary>A limit on file sizes fails a write as a full disk does, and needs no privilege.</summary>
    private Task<Outcome> RunWithFilesUpTo(int kilobytes, string[] arguments) =>
        Work.StartUnder(["sh", "-c", $"trap '' XFSZ; ulimit -f {2 * kilobytes}; exec \"$@\"", "sh"], arguments)
            .Ended();

    private int Execute(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Work.PathOf(Store)};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteNonQuery();
    }
}
