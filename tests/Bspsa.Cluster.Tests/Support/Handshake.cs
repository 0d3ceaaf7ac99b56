using System.Net.Security;
using System.Net.WebSockets;
using Bspsa.Cluster.Links;
using Bspsa.Cluster.Security;

namespace Bspsa.Cluster.Tests.Support;

/// <summary>Dials a coordinator as a worker would, but with any certificate and protocol.</summary>
internal static class Handshake
{
    /// <summary>Null if it is let in. Otherwise the reason that it was given, which may be empty.</summary>
    public static async Task<string?> Refusal(
        int port, string authority, Credentials? shown, int version = Link.Version, Func<WebSocket, Task>? stay = null)
    {
        using var http = new HttpMessageInvoker(
            new SocketsHttpHandler { UseProxy = false, SslOptions = Tls(authority, shown) });
        using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
        socket.Options.SetRequestHeader(Link.VersionHeader, $"{version}");
        try
        {
            await socket.ConnectAsync(new Uri($"wss://127.0.0.1:{port}/"), http, CancellationToken.None);
            await (stay?.Invoke(socket) ?? Task.CompletedTask);
            return null;
        }
        catch (WebSocketException)
        {
            return socket.HttpResponseHeaders?.GetValueOrDefault(Link.RefusalHeader)?.Single() ?? "";
        }
    }

    public static SslClientAuthenticationOptions Tls(string authority, Credentials? shown) => new()
    {
        AllowTlsResume = false,
        ClientCertificateContext = shown?.ForDialling(() => { }).ClientCertificateContext,
        RemoteCertificateValidationCallback = (_, certificate, _, _) =>
            Credentials.IsCoordinators(authority, certificate),
    };
}
