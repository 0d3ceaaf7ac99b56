using System.Buffers;
using System.Net.Security;
using System.Net.Sockets;

namespace Bspsa.Cluster.Links;

/// <summary>Recognises a node of bspsa 0.1, which spoke Akka.Remote here, so as to say that it is too old.</summary>
internal static class FirstVersion
{
    public const int Protocol = 1;

    /// <summary>Its greeting and ours are both longer.</summary>
    public const int BytesToTell = 32;

    public static bool IsItsGreeting(ReadOnlySequence<byte> start) =>
        !start.FirstSpan.StartsWith("GET "u8) && start.ToArray().AsSpan().IndexOf("bspsa"u8) >= 0;

    /// <summary>Whether whatever listens there returns its greeting.</summary>
    public static async Task<bool> AnswersAsync(
        Endpoint coordinator, SslClientAuthenticationOptions? tls, CancellationToken cancellation)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(coordinator.Host, coordinator.Port, cancellation);
        await using Stream stream = tls is null ? client.GetStream() : new SslStream(client.GetStream());
        if (stream is SslStream secure)
        {
            await secure.AuthenticateAsClientAsync(tls!, cancellation);
        }

        await stream.WriteAsync(Greeting(tls is null ? "akka.tcp"u8 : "akka.ssl.tcp"u8), cancellation);
        var answer = new byte[BytesToTell];
        await stream.ReadExactlyAsync(answer, cancellation);
        return IsItsGreeting(new ReadOnlySequence<byte>(answer));
    }

    /// <summary>Akka's ASSOCIATE command in Protocol Buffers, with an origin and an id, after its length.</summary>
    private static byte[] Greeting(ReadOnlySpan<byte> scheme)
    {
        static byte[] Field(int number, ReadOnlySpan<byte> value) =>
            [(byte)((number << 3) | 2), (byte)value.Length, .. value];
        byte[] origin = [.. Field(1, "bspsa"u8), .. Field(2, "127.0.0.1"u8), 3 << 3, 1, .. Field(4, scheme)];
        byte[] identity = [.. Field(1, origin), (2 << 3) | 1, .. BitConverter.GetBytes(Random.Shared.NextInt64())];
        var message = Field(2, [1 << 3, 1, .. Field(2, identity)]);
        return [.. BitConverter.GetBytes(message.Length), .. message];
    }
}
