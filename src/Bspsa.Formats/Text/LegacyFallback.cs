using System.Text;

namespace Bspsa.Formats.Text;

/// <summary>Reads the bytes that are not UTF-8 as Windows-1252, so that one pass decodes either.</summary>
internal sealed class LegacyFallback : DecoderFallback
{
    /// <summary>Precedes each letter that was guessed. It is a noncharacter, so no text holds it.</summary>
    public const char Guessed = '\uFFFF';

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // One broken UTF-8 sequence has at most three bytes.
    public override int MaxCharCount => 2 * 3;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Replacement();

    private sealed class Replacement : DecoderFallbackBuffer
    {
        private string _text = "";
        private int _next;

        public override int Remaining => _text.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (_text, _next) = (string.Concat(Windows1252.GetString(bytesUnknown).Select(c => $"{Guessed}{c}")), 0);
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

        public override bool MovePrevious()
        {
            var moved = _next > 0;
            _next -= moved ? 1 : 0;
            return moved;
        }
    }
}
