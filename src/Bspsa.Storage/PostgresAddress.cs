using Bspsa.Core;
using Npgsql;

namespace Bspsa.Storage;

/// <summary>Reads <c>--db</c>: Npgsql's connection string, or one of libpq's. No message repeats a value.</summary>
internal static class PostgresAddress
{
    /// <summary>As <c>sslrootcert</c>, it stands for the system's own authorities.</summary>
    private const string SystemRoots = "system";

    /// <summary>Where Debian's servers keep their socket. Most others use the temporary folder.</summary>
    private const string UsualSocketFolder = "/var/run/postgresql";

    /// <summary>Npgsql's names for libpq's keys. With none, the key tunes what we set ourselves.</summary>
    private static readonly Dictionary<string, string?> Keys = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["channel_binding"] = "Channel Binding",
        ["application_name"] = "Application Name",
        ["fallback_application_name"] = "Application Name",
        ["target_session_attrs"] = "Target Session Attributes",
        ["connect_timeout"] = "Timeout",
        ["client_encoding"] = null,
        ["keepalives"] = null,
        ["keepalives_idle"] = null,
        ["keepalives_interval"] = null,
        ["keepalives_count"] = null,
        ["tcp_user_timeout"] = null,
    };

    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        try
        {
            var settings = LibpqText.Read(connection) is { } values
                ? FromLibpq(values)
                : new NpgsqlConnectionStringBuilder(connection);

            // A host with other settings in it would be shown in messages.
            if (string.IsNullOrEmpty(settings.Host) || settings.Host.Contains('='))
            {
                throw new FormatException();
            }

            // Npgsql takes it only where there is a choice, and we must be able to write.
            var hasChoice = settings.Host.Contains(',');
            settings.TargetSessionAttributes = hasChoice ? settings.TargetSessionAttributes ?? "read-write" : null;
            VerifyAsLibpqDoes(settings);
            return settings;
        }
        catch (Exception malformed) when (IsMalformed(malformed))
        {
            throw new InputException(
                "--db must be like postgresql://me@db.example/tunes, 'host=db.example user=me dbname=tunes' or "
                + "'Host=db.example;Username=me;Database=tunes'; the password can be in it (%-escaped in a URL), "
                + "or in PGPASSWORD");
        }
    }

    private static bool IsMalformed(Exception failure) =>
        failure is ArgumentException or FormatException or KeyNotFoundException or OverflowException;

    private static string DefaultHost() => Environment.GetEnvironmentVariable("PGHOST") switch
    {
        [_, ..] host => host,
        _ when OperatingSystem.IsWindows() => "localhost",
        _ => Directory.Exists(UsualSocketFolder) ? UsualSocketFolder : "/tmp",
    };

    private static NpgsqlConnectionStringBuilder FromLibpq(OrderedDictionary<string, string> values)
    {
        // What follows a colon is a password, if the @ after it was left out.
        if (values.GetValueOrDefault("port", "").Any(digit => !char.IsAsciiDigit(digit)))
        {
            throw new FormatException();
        }

        var settings = new NpgsqlConnectionStringBuilder { Host = DefaultHost() };
        foreach (var (key, value) in values)
        {
            if (Keys.GetValueOrDefault(key, key) is not { } ownKey)
            {
                continue;
            }

            try
            {
                settings[ownKey] = key == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
            }
            catch (Exception malformed) when (IsMalformed(malformed))
            {
                throw new InputException(settings.ContainsKey(ownKey)
                    ? $"--db: '{key}' has a value that PostgreSQL does not take; correct it, or leave it out"
                    : $"--db: bspsa does not know the key '{key}'; leave it out");
            }
        }

        return settings;
    }

    /// <summary>By itself, Npgsql would ignore a root file unless the mode asked for it.</summary>
    private static void VerifyAsLibpqDoes(NpgsqlConnectionStringBuilder settings)
    {
        var root = settings.RootCertificate ?? Environment.GetEnvironmentVariable("PGSSLROOTCERT");
        if (settings.RootCertificate == SystemRoots)
        {
            // Anyone can get a certificate from those, so only its name proves anything.
            if (settings.ShouldSerialize("SSL Mode") && settings.SslMode != SslMode.VerifyFull)
            {
                throw new InputException("--db: sslrootcert=system goes only with sslmode=verify-full");
            }

            settings.RootCertificate = null;
            settings.SslMode = SslMode.VerifyFull;
        }
        else if (settings.SslMode == SslMode.Require && (root is [_, ..] || File.Exists(UsersRootFile())))
        {
            settings.SslMode = SslMode.VerifyCA;
        }
    }

    private static string UsersRootFile() => OperatingSystem.IsWindows()
        ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "postgresql", "root.crt")
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".postgresql", "root.crt");
}
