using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Bspsa.Cluster.Security;

namespace Bspsa.Cluster.Tests.Support;

/// <summary>Greets a node over TLS as Akka would, but with any certificate or none.</summary>
internal static class Handshake
{
    /// <summary>Shorter than the usual deadline: an answer that is stuck does come, after two minutes.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>Whether the node returns the greeting, or hangs up.</summary>
    public static async Task<bool> IsReturned(int port, string authority, Credentials? shown)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);
        await using var tls = new SslStream(client.GetStream());
        var options = new SslClientAuthenticationOptions
        {
            AllowTlsResume = false,
            ClientCertificateContext = shown is null
                ? null
                : SslStreamCertificateContext.Create(shown.LoadIdentity(), [], offline: true),
            RemoteCertificateValidationCallback = (_, certificate, _, _) => Credentials.IsSignedBy(
                authority, certificate as System.Security.Cryptography.X509Certificates.X509Certificate2),
        };
        try
        {
            await tls.AuthenticateAsClientAsync(options);
            await tls.WriteAsync(Greeting());
            return await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(Patience) > 0;
        }
        catch (Exception refusal) when (refusal is IOException or AuthenticationException)
        {
            return false;
        }
    }

    /// <summary>Akka's ASSOCIATE command in Protocol Buffers, with an origin and an id, after its length.</summary>
    private static byte[] Greeting()
    {
        static byte[] Field(int number, ReadOnlySpan<byte> value) =>
            [(byte)((number << 3) | 2), (byte)value.Length, .. value];
        byte[] origin = [.. Field(1, "test"u8), .. Field(2, "127.0.0.1"u8), 3 << 3, 1, .. Field(4, "akka.ssl.tcp"u8)];
        byte[] identity = [.. Field(1, origin), (2 << 3) | 1, .. BitConverter.GetBytes(1L)];
        var message = Field(2, [1 << 3, 1, .. Field(2, identity)]);
        return [.. BitConverter.GetBytes(message.Length), .. message];
    }
}
