using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace Bspsa.Cluster.Tests.Support;

/// <summary>A PostgreSQL server of the test's own, on loopback or on a machine of a <see cref="Network"/>.</summary>
internal sealed class Postgres(Workspace work, Machine? machine = null, int? port = null) : IAsyncDisposable
{
    public const string Password = "correct-horse-battery";

    private const Signal Quit = (Signal)3;

    /// <summary>It refuses to run as root, even the root of a user namespace.</summary>
    private readonly string[] _asOwner =
        Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups"]
        : machine is null ? []
        : ["unshare", "--map-user=1", "--map-group=1"];

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"bspsa-pg-{Guid.NewGuid():N}");
    private readonly string _host = machine?.Address ?? "127.0.0.1";
    private readonly int _port = port ?? Ports.Next();
    private Child? _server;

    public string Url => $"postgresql://tuner:{Password}@{_host}:{_port}/postgres";

    /// <summary>By its socket file, which is within reach from any network namespace.</summary>
    public string Direct => $"Host={_folder};Port={_port};Username=tuner;Database=postgres;Pooling=false";

    public string SocketUrl => $"postgresql://tuner@/postgres?host={_folder}&port={_port}";

    public async Task Create()
    {
        string[] options = ["--username=tuner", "--auth=trust", "--no-sync", "--no-locale", "--encoding=UTF8"];
        (await Run("initdb", [.. options, _folder]).Ended()).Expect(0);
        File.WriteAllText(Path.Combine(_folder, "pg_hba.conf"), "local all all trust\nhost all all all password\n");
        await Start();
        await Query($"ALTER ROLE tuner PASSWORD '{Password}'", _ => true);
    }

    /// <summary>Gives it a new certificate, which signs itself, and returns that.</summary>
    public async Task<string> UseTls()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var now = DateTimeOffset.UtcNow;
        var request = new CertificateRequest($"CN={Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
        using var certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        await Stop(crash: false);

        // The server reads only a key that its own user has, and nobody else may read.
        const string Write = "umask 077; echo \"$1\" > $0/server.crt; echo \"$2\" > $0/server.key";
        string[] files = [_folder, certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem()];
        (await Run("sh", ["-c", Write, .. files]).Ended()).Expect(0);
        File.AppendAllText(Path.Combine(_folder, "postgresql.conf"), "ssl = on\n");
        await Start();
        return certificate.ExportCertificatePem();
    }

    /// <summary>A streaming replica, which has only its socket file until it takes over this one's port.</summary>
    public async Task<Postgres> Replicate()
    {
        var replica = new Postgres(work, machine, _port);
        File.AppendAllText(Path.Combine(_folder, "pg_hba.conf"), "local replication all trust\n");
        await Query("SELECT pg_reload_conf()", _ => true);
        string[] source = ["-h", _folder, "-p", $"{_port}", "-U", "tuner"];
        (await Run("pg_basebackup", [.. source, "-D", replica._folder, "-R", "--no-sync", "-c", "fast"]).Ended())
            .Expect(0);
        File.Delete(Path.Combine(replica._folder, $".s.PGSQL.{_port}.lock"));
        replica._server = Run("postgres", "-D", replica._folder, "-k", replica._folder, "-h", "", "-p", $"{_port}");
        await replica._server.UntilItSays("started streaming");
        return replica;
    }

    public Task Promote()
    {
        File.Delete(Path.Combine(_folder, "standby.signal"));
        return Start();
    }

    public Task Start()
    {
        _server = _server is { HasExited: false }
            ? _server
            : Run("postgres", "-D", _folder, "-k", _folder, "-h", _host, "-p", $"{_port}");
        return _server.UntilItSays("ready to accept connections");
    }

    /// <summary>After a crash, it must recover from its log.</summary>
    public async Task Stop(bool crash)
    {
        if (_server is { HasExited: false })
        {
            _server.Send(crash ? Quit : Signal.Interrupt);
            await _server.Ended();
        }
    }

    public async Task<List<T>> Query<T>(string sql, Func<NpgsqlDataReader, T> read)
    {
        await using var connection = new NpgsqlConnection(Direct);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public async Task<long> PairCount() => (await Query(
        "SELECT count(*) FROM bspsa_journal WHERE manifest = 'pair-played'", row => row.GetInt64(0))).Single();

    public async Task UntilPairsGrow(int by = 3)
    {
        var wanted = await PairCount() + by;
        await Polling.Until(async () => await PairCount() >= wanted, $"the journal holds {wanted} pairs");
    }

    public async ValueTask DisposeAsync()
    {
        await Stop(crash: true);
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    /// <summary>Debian keeps the server's programs off PATH.</summary>
    private static string Locate(string program) => Directory.Exists("/usr/lib/postgresql")
        && Directory.GetFiles("/usr/lib/postgresql", program, SearchOption.AllDirectories).Max() is { } path
            ? path
            : Programs.Installed(program);

    private Child Run(string program, params string[] arguments) => work.StartProgram(
        [.. machine?.Enter ?? [], .. _asOwner, "env", "--chdir=/", "LC_ALL=C", Locate(program), .. arguments]);
}
