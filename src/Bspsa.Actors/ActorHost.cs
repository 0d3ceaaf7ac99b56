using System.Data.Common;
using Akka.Actor;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Persistence.Sql;
using Akka.Persistence.Sql.Config;
using Bspsa.Protocol;
using Bspsa.Storage;
using LinqToDB;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors;

/// <summary>An actor system with our settings and serializer.</summary>
internal sealed class ActorHost : IAsyncDisposable
{
    public const string SystemName = "bspsa";

    private const int BusyTimeoutMilliseconds = 1000;

    private readonly IHost _host;

    private ActorHost(IHost host) => _host = host;

    public ActorSystem System => _host.Services.GetRequiredService<ActorSystem>();

    /// <summary>A system that opens no port. With no database, it keeps nothing.</summary>
    public static Task<ActorHost> StartLocalAsync(Database? database, ILoggerFactory logs) =>
        StartAsync(database is null ? Settings("no-journal.conf") : JournalSettings(database), logs, akka =>
        {
            if (database is SqliteDatabase sqlite)
            {
                akka.AddSetup(new DataOptionsSetup(JournalOptions(sqlite)));
            }
        });

    public static async Task<ActorHost> StartAsync(
        Config settings, ILoggerFactory logs, Action<AkkaConfigurationBuilder> configure)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton(logs).AddSingleton<IHostLifetime, OwnerLifetime>();
        builder.Services.AddAkka(SystemName, akka => configure(akka
            .AddHocon(settings.WithFallback(Settings("local.conf")), HoconAddMode.Prepend)
            .ConfigureLoggers(loggers => loggers.ClearLoggers().AddLoggerFactory(logs))
            .WithCustomSerializer(SystemName, MessageCodec.Types, system => new ProtocolSerializer(system))
            .WithStrictSerialization()));
        var host = builder.Build();
        try
        {
            await host.StartAsync();
            return new ActorHost(host);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    /// <summary>One of the embedded files in the hocon folder.</summary>
    public static Config Settings(string file) => ConfigurationFactory.FromResource(file, typeof(ActorHost).Assembly);

    public static string Quote(string text) =>
        $"\"{text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        _host.Dispose();
    }

    public static Config JournalSettings(Database database)
    {
        var connection = $"{{ connection-string = {Quote(database.ConnectionString)}, "
            + $"provider-name = {Quote(database.ProviderName)} }}";
        return ConfigurationFactory
            .ParseString($"akka.persistence {{ journal.sql {connection}\n snapshot-store.sql {connection} }}")
            .WithFallback(Settings("journal.conf"))
            .WithFallback(SqlPersistence.DefaultConfiguration);
    }

    /// <summary>
    /// Has SQLite itself wait for a busy database, a millisecond at first. The driver would sleep for 150 ms each time
    /// that a snapshot and a batch of results met.
    /// </summary>
    private static DataOptions JournalOptions(SqliteDatabase database)
    {
        static void WaitBriefly(DbConnection connection) =>
            SQLitePCL.raw.sqlite3_busy_timeout(((SqliteConnection)connection).Handle, BusyTimeoutMilliseconds);
        var options = new DataOptions().UseConnectionString(database.ProviderName, database.ConnectionString);
        return options.UseAfterConnectionOpened(
            WaitBriefly,
            (connection, _) =>
            {
                WaitBriefly(connection);
                return Task.CompletedTask;
            });
    }
}
