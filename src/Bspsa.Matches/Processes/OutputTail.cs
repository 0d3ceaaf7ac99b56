using System.Text;

namespace Bspsa.Matches.Processes;

/// <summary>The last bytes of a stream, however much of it there is.</summary>
internal sealed class OutputTail(int size = 2048)
{
    private const int LongestExcerpt = 200;

    private readonly byte[] _bytes = new byte[size];
    private readonly Lock _gate = new();
    private int _length;

    /// <summary>A child's bytes as text that is safe to print: no escape sequences reach the user's terminal.</summary>
    public static string Printable(ReadOnlySpan<byte> bytes) => string.Concat(Encoding.UTF8.GetString(bytes)
        .Where(character => !char.IsControl(character) || character is '\n' or '\t')).Trim();

    /// <summary>The start of a line, to quote in a message.</summary>
    public static string Excerpt(ReadOnlySpan<byte> line) =>
        line.Length <= LongestExcerpt ? Printable(line) : Printable(line[..LongestExcerpt]) + "…";

    public void Append(ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            bytes = bytes[Math.Max(0, bytes.Length - _bytes.Length)..];
            var kept = Math.Min(_length, _bytes.Length - bytes.Length);
            _bytes.AsSpan(_length - kept, kept).CopyTo(_bytes);
            bytes.CopyTo(_bytes.AsSpan(kept));
            _length = kept + bytes.Length;
        }
    }

    public string LastLines(int count) => string.Join('\n', ToString().Split('\n').TakeLast(count));

    public override string ToString()
    {
        lock (_gate)
        {
            return Printable(_bytes.AsSpan(0, _length));
        }
    }
}
