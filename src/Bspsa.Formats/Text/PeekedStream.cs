namespace Bspsa.Formats.Text;

/// <summary>Shows a stream's first bytes without using them up, even on a pipe. It leaves the stream open.</summary>
internal sealed class PeekedStream : Stream
{
    private const int HeadLength = 4096;

    private readonly Stream _rest;
    private readonly byte[] _head;
    private int _replayed;

    public PeekedStream(Stream stream)
    {
        var head = new byte[HeadLength];
        _head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        _rest = stream;
    }

    public ReadOnlySpan<byte> Head => _head;

    /// <summary>Null for a pipe, or for what is being unpacked.</summary>
    public long? KnownLength => _rest.CanSeek ? _rest.Length : null;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        if (_replayed == _head.Length)
        {
            // A short head was the whole stream, and a terminal would wait if asked again.
            return _head.Length < HeadLength ? 0 : _rest.Read(buffer);
        }

        var count = Math.Min(buffer.Length, _head.Length - _replayed);
        _head.AsSpan(_replayed, count).CopyTo(buffer);
        _replayed += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
