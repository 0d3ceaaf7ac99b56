using System.Net;
using System.Net.Sockets;

namespace Bspsa.Cluster.Tests.Support;

/// <summary>Forwards one loopback port to another, as a NAT router would.</summary>
internal sealed class Forwarder : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public Forwarder(int target)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = Carry(await _listener.AcceptTcpClientAsync(), target);
            }
        });
    }

    public string Address => $"{_listener.LocalEndpoint}";

    public void Dispose() => _listener.Dispose();

    private static async Task Carry(TcpClient accepted, int target)
    {
        using var outside = accepted;
        using var inside = new TcpClient();
        await inside.ConnectAsync(IPAddress.Loopback, target);
        var (one, other) = (outside.GetStream(), inside.GetStream());
        await Task.WhenAny(one.CopyToAsync(other), other.CopyToAsync(one));
    }
}
