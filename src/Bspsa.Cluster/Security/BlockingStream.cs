using System.Net.Sockets;

namespace Bspsa.Cluster.Security;

/// <summary>
/// A stream over a socket that can only block, made fit for one reader and one writer at once. <see cref="Stream"/>'s
/// own asynchronous calls would make a write wait for a read.
/// </summary>
internal sealed class BlockingStream(Socket socket, Func<Stream> inner) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Cancelling closes the socket, since nothing else ends a call that blocks.</summary>
    public async Task RunAsync(Action call, CancellationToken cancellation)
    {
        await using var closing = cancellation.Register(socket.Dispose);
        await Task.Run(call, cancellation).WaitAsync(cancellation);
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (buffer.IsEmpty)
        {
            return 0;
        }

        // Into bytes of its own, which a cancelled read may still write to.
        var bytes = new byte[buffer.Length];
        var count = 0;
        await RunAsync(() => count = Read(bytes, 0, bytes.Length), cancellationToken);
        bytes.AsSpan(0, count).CopyTo(buffer.Span);
        return count;
    }

    public override async ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var bytes = buffer.ToArray();
        await RunAsync(() => Write(bytes, 0, bytes.Length), cancellationToken);
    }

    public override int Read(byte[] buffer, int offset, int count) => inner().Read(buffer, offset, count);

    public override void Write(byte[] buffer, int offset, int count) => inner().Write(buffer, offset, count);

    public override void Flush()
    {
    }

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        socket.Dispose();
        base.Dispose(disposing);
    }
}
