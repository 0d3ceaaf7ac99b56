using System.Buffers.Text;

namespace Bspsa.Matches.Uci;

/// <summary>The words of a UCI line, which any run of spaces and tabs separates.</summary>
internal ref struct Tokens(ReadOnlySpan<byte> line)
{
    private ReadOnlySpan<byte> _rest = line;

    public readonly ReadOnlySpan<byte> Rest => _rest;

    /// <summary>The next word, or an empty one at the end.</summary>
    public ReadOnlySpan<byte> Next()
    {
        _rest = _rest.TrimStart(" \t"u8);
        var length = _rest.IndexOfAny((byte)' ', (byte)'\t');
        var word = length < 0 ? _rest : _rest[..length];
        _rest = _rest[word.Length..];
        return word;
    }

    public long? NextNumber()
    {
        var word = Next();
        return Utf8Parser.TryParse(word, out long number, out var used) && used == word.Length ? number : null;
    }
}
