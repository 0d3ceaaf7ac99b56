using System.Text.RegularExpressions;
using Bspsa.Core;
using Npgsql;

namespace Bspsa.Storage;

/// <summary>Reads <c>--db</c>: Npgsql's connection string, or libpq's URL. No message repeats a value.</summary>
internal static partial class PostgresAddress
{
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
        ["connect_timeout"] = null,
        ["client_encoding"] = null,
        ["keepalives"] = null,
        ["keepalives_idle"] = null,
        ["keepalives_interval"] = null,
        ["keepalives_count"] = null,
        ["tcp_user_timeout"] = null,
    };

    [GeneratedRegex(@"^postgres\w*://(?:[^/?#]*@)?(?<hosts>[^/?#@]*,[^/?#@]*)(?=[/?]|$)")]
    private static partial Regex SeveralHosts { get; }

    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        try
        {
            var settings = connection.StartsWith("postgres", StringComparison.Ordinal)
                && connection.Contains("://", StringComparison.Ordinal)
                ? FromUrl(connection)
                : new NpgsqlConnectionStringBuilder(connection);

            if (string.IsNullOrEmpty(settings.Host))
            {
                throw new FormatException();
            }

            // Npgsql takes it only where there is a choice, and we must be able to write.
            var hasChoice = settings.Host.Contains(',');
            settings.TargetSessionAttributes = hasChoice ? settings.TargetSessionAttributes ?? "read-write" : null;
            return settings;
        }
        catch (Exception malformed) when (IsMalformed(malformed))
        {
            throw new InputException(
                "--db must be like 'Host=db.example;Username=me;Database=tunes' or postgresql://me@db.example/tunes; "
                + "the password can be in it (%-escaped in a URL), or in PGPASSWORD");
        }
    }

    private static bool IsMalformed(Exception failure) =>
        failure is ArgumentException or FormatException or KeyNotFoundException or OverflowException;

    private static NpgsqlConnectionStringBuilder FromUrl(string text)
    {
        var hosts = SeveralHosts.Match(text).Groups["hosts"];
        var url = new Uri(hosts.Success ? text.Remove(hosts.Index, hosts.Length).Insert(hosts.Index, "several") : text);

        // An unescaped / ? or # in a password would turn the rest of it into a name that messages show.
        if ((url.AbsolutePath + url.Fragment).Contains('@') || (url.UserInfo.Length == 0 && url.Query.Contains('@')))
        {
            throw new FormatException();
        }

        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = hosts.Success ? hosts.Value : url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = user[0].Length > 0 ? user[0] : null,
            Password = user.ElementAtOrDefault(1),
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
        };
        foreach (var pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', 2) is not [var key, var escaped])
            {
                throw new FormatException();
            }

            if (Keys.GetValueOrDefault(key, key) is not { } ownKey)
            {
                continue;
            }

            var value = Uri.UnescapeDataString(escaped);
            try
            {
                settings[ownKey] = key == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
            }
            catch (Exception malformed) when (IsMalformed(malformed))
            {
                throw new InputException(settings.ContainsKey(ownKey)
                    ? $"--db: '{key}' has a value that PostgreSQL does not take; correct it, or leave it out"
                    : $"--db: bspsa does not know the key '{key}'; leave it out of the URL");
            }
        }

        return settings;
    }
}
