using System.Data.Common;
using Bspsa.Protocol;

namespace Bspsa.Storage;

/// <summary>The tables that Akka.Persistence.Sql writes, and the locks that keep it to one writer a tune.</summary>
internal abstract class Database : IDisposable
{
    public const int FormatVersion = TuneCreated.PresentFormat;

    /// <summary>No tune's name has a slash.</summary>
    public const string CoordinatorLock = "/coordinator";

    /// <summary>We have set it up, so it exists.</summary>
    private volatile bool _isSetUp;

    /// <summary>For messages: it holds no password.</summary>
    public abstract string Location { get; }

    public abstract string ConnectionString { get; }

    /// <summary>Its name in LINQ to DB, through which Akka reaches it.</summary>
    public abstract string ProviderName { get; }

    /// <summary>How often the server has been lost and found again. It may be a replica that lags by then.</summary>
    public virtual int Reconnections => 0;

    /// <summary>Whether it holds a store. Nothing is created.</summary>
    /// <exception cref="StoreException">It cannot be read, or is of a newer format.</exception>
    public bool Exists() => _isSetUp || FindFormat() is not null;

    /// <summary>Makes the store if there is none, and brings an older one to the present format.</summary>
    public void SetUp()
    {
        if (!_isSetUp)
        {
            Migrate(FindFormat());
            _isSetUp = true;
        }
    }

    /// <summary>The same store, through a handle whose locks are its own, as another process's are.</summary>
    public abstract Database OpenAgain();

    /// <summary>Takes the lock of that name, or confirms that we still hold it. It is freed if we die.</summary>
    public abstract bool TryLock(string name);

    public abstract void Unlock(string name);

    /// <summary>Whether any process holds the lock, this one included.</summary>
    public abstract bool IsLocked(string name);

    /// <summary>Those of the names whose locks are held.</summary>
    public virtual HashSet<string> Locked(IEnumerable<string> names) => [.. names.Where(IsLocked)];

    /// <summary>A driver's exception, in the user's words.</summary>
    public abstract StoreException Explain(Exception cause);

    public abstract void Dispose();

    /// <summary>Runs a query whose parameters are <c>@p0</c>, <c>@p1</c> and so on.</summary>
    public List<T> Query<T>(string sql, Func<DbDataReader, T> readRow, params object[] parameters)
    {
        try
        {
            using var connection = Connect();
            connection.Open();
            return Query(connection, sql, readRow, parameters);
        }
        catch (Exception failure)
            when (failure is DbException or IOException or InvalidCastException or InvalidOperationException)
        {
            throw Explain(failure);
        }
    }

    protected static List<T> Query<T>(
        DbConnection connection, string sql, Func<DbDataReader, T> readRow, params object[] parameters)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in parameters.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"p{index}";
            parameter.Value = value;
            command.Parameters.Add(parameter);
        }

        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        do
        {
            while (reader.Read())
            {
                rows.Add(readRow(reader));
            }
        }
        while (reader.NextResult());
        return rows;
    }

    protected static string Schema(string rowId, string bytes) => $"""
        CREATE TABLE IF NOT EXISTS bspsa_journal (
            ordering {rowId} PRIMARY KEY,
            persistence_id TEXT NOT NULL,
            sequence_number BIGINT NOT NULL,
            created BIGINT NOT NULL,
            deleted BOOLEAN NOT NULL,
            tags TEXT,
            identifier INTEGER,
            manifest TEXT,
            writer_uuid TEXT,
            message {bytes} NOT NULL,
            UNIQUE (persistence_id, sequence_number));
        CREATE TABLE IF NOT EXISTS bspsa_snapshots (
            persistence_id TEXT NOT NULL,
            sequence_number BIGINT NOT NULL,
            created BIGINT NOT NULL,
            serializer_id INTEGER,
            manifest TEXT,
            snapshot {bytes},
            PRIMARY KEY (persistence_id, sequence_number));
        CREATE TABLE IF NOT EXISTS bspsa_store (format_version INTEGER NOT NULL);
        INSERT INTO bspsa_store SELECT {FormatVersion} WHERE NOT EXISTS (SELECT 1 FROM bspsa_store);
        """;

    protected abstract DbConnection Connect();

    /// <summary>Null if it holds no store.</summary>
    protected abstract int? FindFormat();

    /// <summary>From that format, or from nothing.</summary>
    protected abstract void Migrate(int? format);

    protected StoreException StillUsedBy(int format) => new(
        $"bspsa 0.{format} is still using {Location}, and would misread what this version writes. "
        + "Stop its coordinators, standbys included, and upgrade them.");

    /// <summary>Returns the store's format, unless that is too new.</summary>
    public int CheckFormat()
    {
        if (Query("SELECT format_version FROM bspsa_store", row => row.GetInt32(0)) is not [var version])
        {
            throw new StoreException($"{Location} is damaged: it does not say its format. Restore it from a back-up.");
        }

        if (version > FormatVersion)
        {
            throw new StoreException(
                $"{Location} was written by a newer bspsa (format {version}; this one reads up to {FormatVersion}). "
                + "It is untouched: upgrade bspsa to use it.");
        }

        return version;
    }
}
