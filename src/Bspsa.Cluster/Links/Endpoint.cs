using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace Bspsa.Cluster.Links;

/// <summary>A host and a port. Port 0 asks for any free one.</summary>
internal sealed record Endpoint(string Host, int Port)
{
    public const string Loopback = "127.0.0.1";

    public bool IsLoopback => IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);

    /// <summary>Whether it stands for every interface, so that others need some other address to reach it by.</summary>
    public bool IsWildcard => Host is "0.0.0.0" or "::";

    /// <summary>Reads PORT, HOST or HOST:PORT, with what is left out taken from <paramref name="standard"/>.</summary>
    public static Endpoint? Parse(string text, Endpoint standard)
    {
        var colon = text.EndsWith(']') ? -1 : text.LastIndexOf(':');
        var (host, port) = colon >= 0 ? (text[..colon], text[(colon + 1)..])
            : text.All(char.IsAsciiDigit) ? (standard.Host, text)
            : (text, $"{standard.Port}");

        // Without brackets, the last group of an IPv6 address would be taken for its port.
        if (host.Contains(':') && !host.StartsWith('['))
        {
            return null;
        }

        // Loopback has one spelling, which needs no name server.
        host = host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            ? Loopback
            : host.Trim('[', ']').ToLowerInvariant();
        return Uri.CheckHostName(host) != UriHostNameType.Unknown
            && ushort.TryParse(port, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? new Endpoint(host, number)
            : null;
    }

    /// <summary>This machine's addresses other than loopback, those with a gateway first.</summary>
    public static IEnumerable<IPAddress> OwnAddresses() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(card => card.OperationalStatus != OperationalStatus.Down)
        .Select(card => card.GetIPProperties())
        .OrderByDescending(properties => properties.GatewayAddresses.Count > 0)
        .SelectMany(properties => properties.UnicastAddresses.Select(unicast => unicast.Address))
        .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address));

    public IPAddress Resolve() => IPAddress.TryParse(Host, out var address)
        ? address
        : Dns.GetHostAddresses(Host).OrderBy(found => found.AddressFamily).First();

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
