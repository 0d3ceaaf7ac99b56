using System.Data.Common;
using System.Net.Sockets;
using Npgsql;

namespace Bspsa.Storage;

/// <summary>A PostgreSQL database, which several coordinators can share.</summary>
internal sealed class PostgresDatabase : Database
{
    private const string GapState = "BS001";
    private const int FirstConnectionAttempts = 3;
    private const int SecondsToConnect = 5;

    /// <summary>A writer numbers its events itself, and a replica that was promoted may lack its last ones.</summary>
    private const string GapGuard = $"""
        CREATE OR REPLACE FUNCTION bspsa_refuse_gap() RETURNS trigger LANGUAGE plpgsql
        SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off AS $$
        BEGIN
            IF EXISTS (
                SELECT FROM (SELECT persistence_id AS tune, min(sequence_number) AS first FROM added GROUP BY 1) batch
                WHERE first > 1 AND (
                    SELECT 1 FROM bspsa_journal WHERE persistence_id = tune AND sequence_number = first - 1) IS NULL)
            THEN
                RAISE EXCEPTION 'it has lost the latest events' USING ERRCODE = '{GapState}';
            END IF;
            RETURN NULL;
        END $$;
        CREATE OR REPLACE TRIGGER bspsa_no_gaps AFTER INSERT ON bspsa_journal REFERENCING NEW TABLE AS added
        FOR EACH STATEMENT EXECUTE FUNCTION bspsa_refuse_gap();
        """;

    private readonly string _connection;
    private readonly AdvisoryLocks _locks;

    /// <summary>It connects to nothing yet.</summary>
    public PostgresDatabase(string connection)
    {
        _connection = connection;
        var settings = PostgresAddress.Parse(connection);
        Location =
            $"the PostgreSQL database {settings.Database ?? settings.Username} at {settings.Host}:{settings.Port}";

        // A frozen writer's open transaction would block its successor, and a commit must be on disk when it returns.
        settings.Options +=
            $" -c idle_in_transaction_session_timeout={AdvisoryLocks.SilenceAllowed} -c synchronous_commit=on";
        settings.Timeout = settings.ShouldSerialize("Timeout") ? settings.Timeout : SecondsToConnect;
        settings.CommandTimeout = 10;
        settings.CancellationTimeout = -1;

        // Trying Kerberos unasked prints an error wherever its library is missing.
        if (!settings.ShouldSerialize("GSS Encryption Mode"))
        {
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        ConnectionString = settings.ConnectionString;
        _locks = new AdvisoryLocks(ConnectionString);
    }

    public override string Location { get; }

    public override string ConnectionString { get; }

    public override string ProviderName => "PostgreSQL.9.5";

    public override int Reconnections => _locks.Reconnections;

    /// <summary>Null if the database holds no store. Nothing is created.</summary>
    public static PostgresDatabase? Find(string connection) => KeepIf(connection, database => database.Exists());

    public static PostgresDatabase FindOrCreate(string connection) => KeepIf(connection, database =>
    {
        database.SetUp();
        return true;
    })!;

    public override Database OpenAgain() => new PostgresDatabase(_connection);

    public override bool TryLock(string name)
    {
        try
        {
            return _locks.TryLock(name);
        }
        catch (Exception failure) when (AdvisoryLocks.IsSessionFailure(failure))
        {
            throw Explain(failure);
        }
    }

    public override void Unlock(string name) => _locks.Unlock(name);

    public override bool IsLocked(string name) => Locked([name]).Count > 0;

    public override HashSet<string> Locked(IEnumerable<string> names) =>
        [.. Query(AdvisoryLocks.HeldQuery, row => row.GetString(0), [names.ToArray()])];

    public override StoreException Explain(Exception cause)
    {
        var root = Causes(cause).OfType<PostgresException>().FirstOrDefault() ?? cause.GetBaseException();
        var isOutage = root is PostgresException server
            // Connection; read-only or idle too long; rolled back; resources; locked; shut down; I/O. A unique
            // violation says that we were frozen, and maybe replaced.
            ? server.SqlState[..2] is "08" or "25" or "40" or "53" or "55" or "57" or "58"
                || server.SqlState is PostgresErrorCodes.UniqueViolation or GapState
            : Causes(cause).Any(one => one is NpgsqlException { IsTransient: true } or SocketException or IOException
                or TimeoutException or OperationCanceledException or InvalidOperationException);
        if (root is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction })
        {
            // A connection that was opened read-only stays so.
            ClearPool();
        }

        return new StoreException(
            $"{Location} cannot be used: {(root as PostgresException)?.MessageText ?? root.Message}", cause)
        {
            IsOutage = isOutage,
        };
    }

    public override void Dispose()
    {
        _locks.Dispose();
        ClearPool();
    }

    protected override DbConnection Connect() => new NpgsqlConnection(ConnectionString);

    protected override int? FindFormat() => HasStore(FirstConnectionAttempts) ? CheckFormat() : null;

    protected override void Migrate(int? format)
    {
        if (format == FormatVersion)
        {
            return;
        }

        if (format is not null && Query(AdvisoryLocks.OlderSessions, _ => true) is not [])
        {
            throw StillUsedBy(format.Value);
        }

        // The statements of one command share a transaction, and the lock keeps two first starts apart.
        Query(
            $"""
            SELECT pg_advisory_xact_lock(hashtextextended('bspsa tables', 0));
            {Schema("BIGINT GENERATED BY DEFAULT AS IDENTITY", "BYTEA")}
            CREATE TABLE IF NOT EXISTS bspsa_notes (name TEXT PRIMARY KEY, value TEXT NOT NULL);
            {GapGuard}
            UPDATE bspsa_store SET format_version = {FormatVersion} WHERE format_version < {FormatVersion};
            """,
            _ => true);
    }

    /// <summary>One that is not kept, or whose step throws, leaves no connection behind.</summary>
    private static PostgresDatabase? KeepIf(string connection, Func<PostgresDatabase, bool> step)
    {
        var database = new PostgresDatabase(connection);
        var isKept = false;
        try
        {
            isKept = step(database);
            return isKept ? database : null;
        }
        finally
        {
            if (!isKept)
            {
                database.Dispose();
            }
        }
    }

    /// <summary>
    /// Time-outs are short, for failover's sake, and on a busy machine a first connection can exceed one.
    /// </summary>
    private bool HasStore(int attempts)
    {
        try
        {
            return Query("SELECT to_regclass('bspsa_store') IS NOT NULL", row => row.GetBoolean(0)) is [true];
        }
        catch (StoreException slow) when (attempts > 1 && Causes(slow).OfType<TimeoutException>().Any())
        {
            return HasStore(attempts - 1);
        }
    }

    private void ClearPool()
    {
        using var connection = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    private static IEnumerable<Exception> Causes(Exception? cause)
    {
        while (cause is not null)
        {
            yield return cause;
            cause = cause.InnerException;
        }
    }
}
