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
            _text = string.Concat(Windows1252.GetString(bytesUnknown).Select(c => $"{Guessed}{c}"));
            _next = 0;
            return true;
        }

        public override char GetNextChar()
        {
            if (Remaining == 0)
            {
                return '\0';
            }

            _next++;
            return _text[_next - 1];
        }

        public override bool MovePrevious()
        {
            if (_next == 0)
            {
                return false;
            }

            _next--;
            return true;
        }
    }
}
