using System.Data.Common;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Data.Sqlite;

namespace Bspsa.Storage;

/// <summary>A data folder: one SQLite file, and a lock file for each tune.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "bspsa.db";

    private const int LockAttempts = 10;
    private const int LockNameBytes = 12;

    private static readonly TimeSpan BetweenLockAttempts = TimeSpan.FromMilliseconds(20);

    private readonly Dictionary<string, FileStream> _locks = [];
    private readonly string _folder;
    private readonly string _lockFolder;

    /// <summary>SQLite could not make its working files beside the store, which is then read without them.</summary>
    private bool _isReadOnly;

    /// <summary>It touches nothing yet.</summary>
    public SqliteDatabase(string folder)
    {
        _folder = Path.GetFullPath(folder);
        Location = Path.Combine(_folder, FileName);
        ConnectionString = new SqliteConnectionStringBuilder { DataSource = Location }.ToString();
        _lockFolder = Path.Combine(_folder, "locks");
    }

    public override string Location { get; }

    public override string ConnectionString { get; }

    public override string ProviderName => "SQLite.MS";

    /// <summary>Null if the folder holds no store. Nothing is created.</summary>
    public static SqliteDatabase? Find(string folder)
    {
        var database = new SqliteDatabase(folder);
        return database.Exists() ? database : null;
    }

    public static SqliteDatabase FindOrCreate(string folder)
    {
        var database = new SqliteDatabase(folder);
        database.SetUp();
        return database;
    }

    public override Database OpenAgain() => new SqliteDatabase(_folder);

    public override bool TryLock(string name)
    {
        lock (_locks)
        {
            // A lock on a file that has been deleted keeps nobody out.
            if (_locks.TryGetValue(name, out var held)
                && File.GetLastWriteTimeUtc(held.SafeFileHandle) != File.GetLastWriteTimeUtc(LockPath(name)))
            {
                Unlock(name);
            }

            // Someone who only asks IsLocked holds the file for an instant.
            for (var attempt = 0; attempt < LockAttempts && !_locks.ContainsKey(name); attempt++)
            {
                try
                {
                    Directory.CreateDirectory(_lockFolder);
                    _locks[name] = new(LockPath(name), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
                }
                catch (IOException) when (File.Exists(LockPath(name)))
                {
                    Thread.Sleep(BetweenLockAttempts);
                }
                catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
                {
                    throw Unwritable(_lockFolder, failure);
                }
            }

            return _locks.ContainsKey(name);
        }
    }

    public override void Unlock(string name)
    {
        lock (_locks)
        {
            _locks.Remove(name, out var held);
            held?.Dispose();
        }
    }

    public override bool IsLocked(string name)
    {
        try
        {
            using var file = File.Exists(LockPath(name)) ? File.OpenHandle(LockPath(name)) : null;
            return false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure is not (FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException);
        }
    }

    public override StoreException Explain(Exception cause) => cause.GetBaseException() switch
    {
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL or SQLitePCL.raw.SQLITE_IOERR } full => new(
            $"{Location} cannot be written ({full.Message}). Is the disk full? Every pair counted so far is safe: "
            + "make room, and run the same command again.",
            cause)
        {
            IsFull = true,
        },
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB } damage => new(
            $"{Location} is damaged ({damage.Message}). It is left as it is: restore it from a back-up, or copy what "
            + "can be saved with sqlite3's .recover command.",
            cause),
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_CANTOPEN } denied =>
            Unwritable(Path.GetDirectoryName(Location)!, denied),
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_BUSY } or TimeoutException or OperationCanceledException
            => new($"{Location} is busy", cause) { IsOutage = true },
        var other => new($"{Location} cannot be used: {other.Message}", cause),
    };

    public override void Dispose()
    {
        // Closing the last connection folds the write-ahead log into the file.
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        foreach (var name in _locks.Keys.ToList())
        {
            Unlock(name);
        }
    }

    protected override DbConnection Connect() =>
        new SqliteConnection(_isReadOnly ? ReadOnlyConnectionString() : ConnectionString);

    protected override int? FindFormat()
    {
        if (!File.Exists(Location) || !HasTables())
        {
            return null;
        }

        var format = CheckFormat();
        GitIgnore.Write(_folder);
        return format;
    }

    protected override void Migrate(int? format)
    {
        try
        {
            Directory.CreateDirectory(_lockFolder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(_folder, failure);
        }

        GitIgnore.Write(_folder);
        if (format < FormatVersion && IsLocked(CoordinatorLock))
        {
            throw StillUsedBy(format.Value);
        }

        // Without WAL, a second process's reads mostly fail. The update is all that a migration
        // needs, and finds out now if the file is read-only.
        var setUp = format is null
            ? Schema("INTEGER", "BLOB")
            : $"UPDATE bspsa_store SET format_version = {FormatVersion} WHERE format_version <= {FormatVersion};";
        Query($"PRAGMA journal_mode = WAL; BEGIN IMMEDIATE; {setUp} COMMIT;", _ => true);
    }

    private static StoreException Unwritable(string folder, Exception cause) => new(
        $"cannot write to the data folder {folder}: {cause.Message.TrimEnd('.')}. Choose another with --data.", cause);

    private bool HasTables()
    {
        try
        {
            return Query("SELECT 1 FROM sqlite_master WHERE name = 'bspsa_store'", _ => true) is not [];
        }
        catch (StoreException failure) when (!_isReadOnly && failure.InnerException is SqliteException
        {
            SqliteErrorCode: SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_CANTOPEN,
        })
        {
            _isReadOnly = true;
            return HasTables();
        }
    }

    /// <summary>The latest commits may be in the log, so the file alone is read only while there is none.</summary>
    private string ReadOnlyConnectionString()
    {
        var hasLog = new FileInfo($"{Location}-wal") is { Exists: true, Length: > 0 };
        var path = string.Join('/', Location.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        return new SqliteConnectionStringBuilder
        {
            DataSource = hasLog ? Location : $"file:{path}?immutable=1",
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        }.ToString();
    }

    private string LockPath(string name) => Path.Combine(
        _lockFolder, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, LockNameBytes));
}
