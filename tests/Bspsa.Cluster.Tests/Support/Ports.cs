using System.Net;
using System.Net.Sockets;

namespace Bspsa.Cluster.Tests.Support;

/// <summary>Free loopback ports, from below the range that the kernel hands out, so that they stay free.</summary>
internal static class Ports
{
    private static int _last = Random.Shared.Next(10_000, 30_000);

    public static int Next()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _last);
            try
            {
                // Never listening, so that a child being forked just now cannot keep the port.
                using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException)
            {
                // It is taken.
            }
        }
    }
}
