using System.Text;
using System.Text.RegularExpressions;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Tunes;

/// <summary>Reads one value: quoted strings, bare text and environment variables, joined.</summary>
internal sealed partial class HoconScalar(HoconCursor cursor, char closer, Func<string, string?> environment)
{
    private const string QuoteIt = "put the whole value in double quotes";

    private readonly StringBuilder _value = new();

    // The value as typed, with a " in place of each string and a $ in place of each variable.
    private readonly StringBuilder _shape = new();
    private int _openBrackets;

    private char Last => _shape.Length > 0 ? _shape[^1] : ' ';

    /// <summary>The value; null for a lone <c>${?NAME}</c> that is not set.</summary>
    public string? Read()
    {
        if (HoconString.ReadOtherQuotes(cursor) is { } quoted)
        {
            return quoted;
        }

        while (!AtEnd())
        {
            if (cursor.Next == '"')
            {
                Append(HoconString.Read(cursor), '"');
            }
            else if (cursor.Rest is ['$', '{', ..])
            {
                Append(Variable(), '$');
            }
            else
            {
                var c = cursor.Next;
                _openBrackets += c switch { '[' or '{' => 1, ']' or '}' => -1, _ => 0 };
                // A URL's slashes are not a comment.
                var length = cursor.Rest switch
                {
                    [':', '/', '/', '/', ..] => ":///".Length,
                    [':', '/', '/', ..] => "://".Length,
                    _ => 1,
                };
                Append(cursor.Take(length), c);
            }
        }

        var shape = _shape.ToString().TrimEnd();
        _value.Length -= _shape.Length - shape.Length;
        Check(shape);
        return shape == "$" && _value.Length == 0 ? null : _value.ToString();
    }

    private void Append(string text, char shape)
    {
        _value.Append(text);
        _shape.Append(shape);
    }

    private bool AtEnd() =>
        cursor.AtLineEnd
        || (cursor.Next is '}' or ']' && _openBrackets == 0)
        || (cursor.Next == ',' && CommaEnds())
        || (cursor.AtComment && CommentStarts());

    private bool CommaEnds()
    {
        if (closer == ']' || Last == '"')
        {
            return true;
        }

        var after = cursor.Rest[1..];
        // A decimal comma, a pair of bounds, or a port.
        if (after is [>= '0' and <= '9', ..])
        {
            return false;
        }

        if (KeyOrEnd().IsMatch(after))
        {
            return true;
        }

        if (char.IsAsciiDigit(Last) && NumberStart().IsMatch(after))
        {
            return false;
        }

        throw new FormatException($"a comma splits this value; write a list as [a, b], or {QuoteIt}");
    }

    private bool CommentStarts()
    {
        if (char.IsWhiteSpace(Last) || Last == '"' || PlainValue().IsMatch(_shape.ToString()))
        {
            return true;
        }

        // HOCON would cut a password or a path such as C:\C#\x short here, without a word.
        var mark = cursor.Next == '#' ? "#" : "//";
        throw new FormatException($"'{mark}' may start a comment here; put a space before it, or {QuoteIt}");
    }

    private string Variable()
    {
        var length = cursor.Rest.IndexOfAny('}', '\n');
        if (length < 0 || cursor.Rest[length] != '}')
        {
            throw new FormatException("a ${ is never closed; close it with }");
        }

        var name = cursor.Take(length + 1)[2..^1].Trim();
        var optional = name.StartsWith('?');
        name = name.TrimStart('?');
        var value = name == "" ? null : environment(name);
        if (string.IsNullOrEmpty(value) && !optional)
        {
            throw new FormatException($"the environment variable {Mistakes.Quote(name)} is not set; "
                + "set it, or write the value here (one key cannot refer to another)");
        }

        return value ?? "";
    }

    private void Check(string shape)
    {
        if (shape is "" or "null")
        {
            throw new FormatException("the value is missing; write one after the =, or remove the key");
        }

        if (closer == '}' && SecondMember().IsMatch(shape))
        {
            throw new FormatException($"two settings run together; put a comma between them, or {QuoteIt}");
        }

        // HOCON would drop the quotes of a command such as: python "my judge.py"
        if (shape.Contains('"') && shape.Any(char.IsWhiteSpace))
        {
            throw new FormatException(closer == ']'
                ? "this item is only partly in quotes; put a comma between items"
                : "this value is only partly in quotes; put all of it between \"\"\" and \"\"\" to keep them");
        }
    }

    [GeneratedRegex("""^[^\S\n]*($|\n|#|//|[}"'“]|[^\s,=:{};][^\n,=:{};]{0,256}[=:{])""")]
    private static partial Regex KeyOrEnd();

    [GeneratedRegex("^ ?[+-]?[0-9]")]
    private static partial Regex NumberStart();

    [GeneratedRegex(@"^([0-9.,+/-]+|true|false)\z")]
    private static partial Regex PlainValue();

    [GeneratedRegex(@"\s.*=|\s\w+:\s", RegexOptions.NonBacktracking)]
    private static partial Regex SecondMember();
}
