using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace Bspsa.Fleets;

/// <summary>Forwards one loopback port to another as a home line would: late, and at a limited rate.</summary>
internal sealed class SlowLine : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<TcpClient, bool> _connections = [];
    private readonly TimeSpan _delay;
    private readonly double _bytesPerSecond;
    private long _bytes;

    public SlowLine(int target, TimeSpan roundTrip, double bitsPerSecond = double.PositiveInfinity)
    {
        _delay = roundTrip / 2;
        _bytesPerSecond = bitsPerSecond / 8;
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = CarryAsync(await _listener.AcceptTcpClientAsync(), target);
            }
        });
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Both ways together.</summary>
    public long Bytes => Interlocked.Read(ref _bytes);

    /// <summary>Nothing gets through, and neither end is told.</summary>
    public bool IsStalled { get; set; }

    /// <summary>Resets its connections, with whatever is on its way.</summary>
    public void Cut()
    {
        foreach (var connection in _connections.Keys)
        {
            connection.Dispose();
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private async Task CarryAsync(TcpClient accepted, int target)
    {
        using var outside = accepted;
        using var inside = new TcpClient { NoDelay = true };
        outside.NoDelay = true;
        await inside.ConnectAsync(IPAddress.Loopback, target);
        _connections[outside] = true;
        var one = outside.GetStream();
        var other = inside.GetStream();
        await Task.WhenAny(PumpAsync(one, other), PumpAsync(other, one));
        _connections.TryRemove(outside, out _);
    }

    private async Task PumpAsync(Stream from, Stream to)
    {
        var clock = Stopwatch.StartNew();
        var onItsWay = Channel.CreateBounded<(TimeSpan Due, byte[] Bytes)>(64);
        async Task ReadAsync()
        {
            var buffer = new byte[8192];
            var lineIsFree = TimeSpan.Zero;
            while (await from.ReadAsync(buffer) is > 0 and var count)
            {
                lineIsFree = (lineIsFree > clock.Elapsed ? lineIsFree : clock.Elapsed)
                    + TimeSpan.FromSeconds(count / _bytesPerSecond);
                await onItsWay.Writer.WriteAsync((lineIsFree + _delay, buffer[..count]));
            }
        }

        _ = ReadAsync().ContinueWith(_ => onItsWay.Writer.Complete(), TaskScheduler.Default);
        await foreach (var (due, bytes) in onItsWay.Reader.ReadAllAsync())
        {
            while (due - clock.Elapsed is var wait && (wait > TimeSpan.Zero || IsStalled))
            {
                await Task.Delay(IsStalled ? 50 : (int)wait.TotalMilliseconds + 1);
            }

            await to.WriteAsync(bytes);
            Interlocked.Add(ref _bytes, bytes.Length);
        }
    }
}
