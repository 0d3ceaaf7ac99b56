using System.Globalization;
using System.Text;

namespace Bspsa.Formats.Tunes;

/// <summary>Reads a quoted string. Windows paths keep their backslashes, doubled or not.</summary>
internal static class HoconString
{
    private const string Triple = "\"\"\"";

    public static string Read(HoconCursor cursor)
    {
        var text = cursor.Rest;
        var (value, length) = text.StartsWith(Triple)
            ? TripleQuoted(text) ?? throw new FormatException("this \"\"\" is never closed; close it with another")
            : Escaped(text) ?? Verbatim(text) ?? throw new FormatException("a quote is never closed; close it");
        cursor.Skip(length);
        return value;
    }

    /// <summary>Reads text in single or curly quotes, if a whole key or value stands in them.</summary>
    public static string? ReadOtherQuotes(HoconCursor cursor)
    {
        var text = cursor.Rest;
        var close = cursor.Next switch { '\'' => '\'', '“' => '”', '‘' => '’', _ => HoconCursor.End };
        var length = close == HoconCursor.End ? -1 : text[1..].IndexOfAny(close, '\n');
        return length >= 0 && text[length + 1] == close && MayFollowString(text[(length + 2)..])
            ? cursor.Take(length + 2)[1..^1]
            : null;
    }

    private static (string, int)? TripleQuoted(ReadOnlySpan<char> text)
    {
        var close = text[Triple.Length..].IndexOf(Triple);
        if (close < 0)
        {
            return null;
        }

        // Of a longer run of quotes, the last three close the string.
        var length = text.Length - text[(Triple.Length + close)..].TrimStart('"').Length;
        return (text[Triple.Length..(length - Triple.Length)].ToString(), length);
    }

    /// <summary>Null if a backslash is not an escape. No setting needs \t or \n, so they are not.</summary>
    private static (string, int)? Escaped(ReadOnlySpan<char> text)
    {
        var value = new StringBuilder();
        for (var at = 1; at < text.Length; at++)
        {
            switch (text[at..])
            {
                case ['"', ..]:
                    return (value.ToString(), at + 1);
                case ['\\', '\\' or '"' or '/', ..]:
                    at++;
                    value.Append(text[at]);
                    break;
                case ['\\', 'u', _, _, _, _, ..] when ushort.TryParse(
                    text.Slice(at + 2, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code):
                    value.Append((char)code);
                    at += 5;
                    break;
                case ['\\' or '\n', ..]:
                    return null;
                default:
                    value.Append(text[at]);
                    break;
            }
        }

        return null;
    }

    private static (string, int)? Verbatim(ReadOnlySpan<char> text)
    {
        for (var at = 1; at < text.Length && text[at] != '\n'; at++)
        {
            // A folder's path may end in a backslash.
            if (text[at] == '"' && (text[at - 1] != '\\' || MayFollowString(text[(at + 1)..])))
            {
                return (text[1..at].ToString().Replace("\\\"", "\""), at + 1);
            }
        }

        return null;
    }

    private static bool MayFollowString(ReadOnlySpan<char> rest) =>
        rest.TrimStart(" \t\u00A0") is [] or ['\n' or ',' or ']' or '}' or '#' or '=' or ':', ..] or ['/', '/', ..];
}
