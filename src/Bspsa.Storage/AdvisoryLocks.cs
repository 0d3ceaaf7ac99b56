using System.Data.Common;
using Npgsql;

namespace Bspsa.Storage;

/// <summary>
/// A process's locks in PostgreSQL, all on one session. The server frees them at once if we die, and ends the session
/// if we fall silent, so a frozen or cut-off holder loses them too. After a break, we take back all of them or none.
/// </summary>
internal sealed class AdvisoryLocks : IDisposable
{
    public const string SilenceAllowed = "10s";

    public const string HeldQuery = $"""
        SELECT name FROM unnest(@p0) name WHERE hashtextextended({Prefix} || name, 0) IN (
            SELECT (classid::bigint << 32) | objid::bigint FROM pg_locks
            WHERE locktype = 'advisory' AND granted AND objsubid = 1
                AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))
        """;

    /// <summary>Even a standby keeps one. Versions 0.1 and 0.2 did not name their format in it.</summary>
    public static readonly string OlderSessions = $"""
        SELECT 1 FROM pg_stat_activity
        WHERE datname = current_database() AND application_name SIMILAR TO 'bspsa (locks|holder|format) %'
            AND application_name NOT LIKE 'bspsa format {Database.FormatVersion} %'
        """;

    private const string Prefix = "'bspsa/' || current_schema() || '/'";
    private const string Key = $"hashtextextended({Prefix} || @p0, 0)";

    private static readonly TimeSpan BetweenSigns = TimeSpan.FromSeconds(2);

    private readonly string _connectionString;
    private readonly List<string> _held = [];
    private readonly HashSet<string> _lost = [];
    private readonly Lock _gate = new();
    private readonly Timer _signsOfLife;
    private NpgsqlConnection? _session;

    public AdvisoryLocks(string connectionString)
    {
        _connectionString = new NpgsqlConnectionStringBuilder(connectionString)
        {
            Pooling = false,
            CommandTimeout = 5,
            ApplicationName = $"bspsa format {Database.FormatVersion} {Guid.NewGuid():N}",
        }.ConnectionString;
        _signsOfLife = new Timer(_ => ShowLife(), null, BetweenSigns, BetweenSigns);
    }

    public int Reconnections { get; private set; } = -1;

    public static bool IsSessionFailure(Exception failure) =>
        failure is DbException or IOException or InvalidOperationException or TimeoutException
            or System.Net.Sockets.SocketException;

    /// <summary>A lock that was lost stays lost until it is unlocked.</summary>
    public bool TryLock(string name)
    {
        lock (_gate)
        {
            var session = Session();
            if (!_lost.Contains(name) && !_held.Contains(name) && Take(session, name))
            {
                _held.Add(name);
            }

            return _held.Contains(name);
        }
    }

    public void Unlock(string name)
    {
        lock (_gate)
        {
            _lost.Remove(name);
            if (_held.Remove(name))
            {
                OnLiveSession(session => Run(session, $"SELECT pg_advisory_unlock({Key})", name));
            }
        }
    }

    public void Dispose()
    {
        _signsOfLife.Dispose();
        lock (_gate)
        {
            _held.Clear();
            Close();
        }
    }

    private static bool Take(NpgsqlConnection session, string name) =>
        Run(session, $"SELECT pg_try_advisory_lock({Key})", name) is true;

    private static object? Run(NpgsqlConnection session, string sql, string name = "")
    {
        using var command = new NpgsqlCommand(sql, session) { Parameters = { new("p0", name) } };
        return command.ExecuteScalar();
    }

    private void ShowLife()
    {
        if (!_gate.TryEnter())
        {
            return;
        }

        try
        {
            if (_held.Count > 0)
            {
                Session();
            }
        }
        catch (Exception failure) when (IsSessionFailure(failure))
        {
            // The next sign of life tries again, and TryLock reports it to whoever needs to know.
        }
        finally
        {
            _gate.Exit();
        }
    }

    private NpgsqlConnection Session()
    {
        OnLiveSession(session => Run(session, "SELECT 1"));
        if (_session is not null)
        {
            return _session;
        }

        try
        {
            _session = new NpgsqlConnection(_connectionString);
            _session.Open();

            // The server may not have noticed yet that our last session is gone.
            Run(_session, $"""
                SET idle_session_timeout = '{SilenceAllowed}';
                SELECT pg_terminate_backend(pid, 2000) FROM pg_stat_activity
                WHERE application_name = current_setting('application_name') AND pid <> pg_backend_pid()
                """);
            if (!_held.TrueForAll(name => Take(_session, name)))
            {
                Run(_session, "SELECT pg_advisory_unlock_all()");
                _lost.UnionWith(_held);
                _held.Clear();
            }

            Reconnections++;
            return _session;
        }
        catch
        {
            Close();
            throw;
        }
    }

    private void OnLiveSession(Action<NpgsqlConnection> step)
    {
        try
        {
            if (_session is not null)
            {
                step(_session);
            }
        }
        catch (Exception failure) when (IsSessionFailure(failure))
        {
            Close();
        }
    }

    private void Close()
    {
        _session?.Dispose();
        _session = null;
    }
}
