using System.Net.Sockets;
using Bspsa.Cli.Display;
using Bspsa.Cluster.Links;
using Bspsa.Planning.Settings;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cli.Remote;

/// <summary>The addresses and the logs of a process that listens.</summary>
internal static class NodeSettings
{
    public static readonly Endpoint DefaultApi = new(Endpoint.Loopback, 8420);
    public static readonly Endpoint DefaultCluster = new(Endpoint.Loopback, 8421);

    public static readonly Setting Advertise = new(
        "advertise", "HOST[:PORT]", "The address that others reach this coordinator by, behind NAT or in a container");

    public static readonly Setting NodeName = new(
        "name", "NAME", "What this machine is called in status and logs. Default: its host name");
    public static readonly Setting LogFormat = new(
        "log", "text|json", "How to log, on stderr. Default: text on a terminal, json elsewhere");

    public static Endpoint? ReadEndpoint(GivenSettings settings, Setting setting, Endpoint standard) =>
        settings.Read(setting, $"must be {setting.Placeholder}", given => Endpoint.Parse(given.Text, standard));

    /// <summary>An address to listen on, whose name must resolve now.</summary>
    public static Endpoint? ReadBound(GivenSettings settings, Setting setting, Endpoint standard)
    {
        var endpoint = ReadEndpoint(settings, setting, standard);
        try
        {
            endpoint?.Resolve();
        }
        catch (SocketException failure)
        {
            settings.Complain($"{setting.Flag}: cannot find the host '{endpoint?.Host}': {failure.Message}");
        }

        return endpoint;
    }

    /// <summary>The host to tell others, for one that we listen on.</summary>
    public static string PublicHost(Endpoint bound) =>
        bound.IsWildcard ? Endpoint.OwnAddresses().FirstOrDefault()?.ToString() ?? Endpoint.Loopback : bound.Host;

    public static ILoggerFactory ReadLogs(GivenSettings settings)
    {
        var format = settings.Choice(LogFormat, ["text", "json"]) ?? (Console.IsErrorRedirected ? "json" : "text");
        if (format == "text")
        {
            return Terminal.Logs;
        }

        return LoggerFactory.Create(logging => logging
            .AddFilter((category, level) => level >= LogLevel.Information
                && (category == PlainLogs.Ours || Terminal.IsDebugging))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddJsonConsole(json =>
            {
                json.TimestampFormat = "O";
                json.UseUtcTimestamp = true;
            }));
    }
}
