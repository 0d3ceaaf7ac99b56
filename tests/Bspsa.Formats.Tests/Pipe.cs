namespace Bspsa.Formats.Tests;

/// <summary>A stream that cannot seek, and gives a few bytes at a time.</summary>
internal sealed class Pipe(byte[] content) : MemoryStream(content)
{
    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 7));
}
