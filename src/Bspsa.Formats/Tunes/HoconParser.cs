using System.Text;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Tunes;

/// <summary>
/// The part of HOCON that tune files need. Akka's parser gives no line numbers, and mangles Windows paths.
/// Inside, a mistake is a <see cref="FormatException"/>, after which reading goes on at the next line.
/// </summary>
internal sealed class HoconParser(HoconCursor cursor, Func<string, string?> environment, Mistakes mistakes)
{
    private readonly List<TuneFileEntry> _entries = [];

    public List<TuneFileEntry> Document()
    {
        cursor.SkipBlank();
        var closer = cursor.Accept('{') ? '}' : HoconCursor.End;
        Items(closer, Setting);
        cursor.SkipBlank();
        if (!cursor.Rest.IsEmpty)
        {
            mistakes.Add(cursor.Line, "text follows the closing }; move it inside, or remove it");
        }

        return _entries;
    }

    /// <summary>Reads items, which commas or line ends separate, up to and past the closer.</summary>
    private void Items(char closer, Action item)
    {
        var opened = cursor.Line;
        cursor.SkipBlank();
        while (cursor.Next != HoconCursor.End)
        {
            if (cursor.Accept(closer))
            {
                return;
            }

            var line = cursor.Line;
            try
            {
                item();
                cursor.SkipSpaces();
                if (!cursor.AtLineEnd && !cursor.AtComment && cursor.Next != closer && cursor.Next != ',')
                {
                    var stray = Mistakes.Quote($"{cursor.Next}");
                    throw new FormatException($"this {stray} is out of place; remove it, or quote the value");
                }

                cursor.SkipBlank();
                cursor.Accept(',');
            }
            catch (FormatException e)
            {
                mistakes.Add(line, e.Message);
                cursor.SkipLine(stop: closer);
            }

            cursor.SkipBlank();
        }

        if (closer != HoconCursor.End)
        {
            mistakes.Add(opened, $"this {(closer == '}' ? '{' : '[')} is never closed; add a {closer}");
        }
    }

    private void Setting()
    {
        var line = cursor.Line;
        if (cursor.Rest.StartsWith("include ") || cursor.Rest.StartsWith("include\""))
        {
            throw new FormatException("include is not supported; copy those settings into this file");
        }

        if (cursor.Next == '[')
        {
            throw new FormatException("a tune file has no [sections]; write key = value lines only");
        }

        var path = Key().Split('.', 2, StringSplitOptions.TrimEntries);
        List<string> values = [];
        if (path is [_, var name])
        {
            AddMember(name, values);
        }
        else if (cursor.Accept('{'))
        {
            Items('}', () => AddMember(Key(), values));
        }
        else if (cursor.Accept('['))
        {
            Items(']', () => AddScalar("", ']', values));
        }
        else if (!AddScalar("", HoconCursor.End, values))
        {
            return;
        }

        if (values.Exists(value => value.Contains(CleanReader.Unreadable)))
        {
            throw new FormatException("the value is in an unknown code page; save the file as UTF-8");
        }

        _entries.Add(new TuneFileEntry(path[0].ToLowerInvariant().Replace('_', '-'), values, line));
    }

    /// <summary>Reads a key and its = or :, and stops at the value.</summary>
    private string Key()
    {
        var text = new StringBuilder(HoconString.ReadOtherQuotes(cursor));
        while (!cursor.AtLineEnd && !cursor.AtComment && cursor.Next is not ('=' or ':' or '{' or '}' or ','))
        {
            text.Append(cursor.Next == '"' ? HoconString.Read(cursor) : cursor.Take(1));
        }

        var key = text.ToString().Trim();
        if (key == "")
        {
            throw new FormatException("a key is missing here; write key = value, and check the commas and braces");
        }

        if (key.EndsWith('+') && cursor.Next == '=')
        {
            throw new FormatException("+= is not supported; repeat the key, or write a list as [a, b]");
        }

        var assigned = cursor.Accept('=') || cursor.Accept(':');
        cursor.SkipSpaces();
        cursor.SkipToOpening();
        return assigned || cursor.Next == '{'
            ? key
            : throw new FormatException(
                $"{Mistakes.Quote(key)} has no value; write key = value, or start the line with # if it is a comment");
    }

    private void AddMember(string name, List<string> values)
    {
        if (name == "" || name.Contains('='))
        {
            throw new FormatException($"{Mistakes.Quote(name)} cannot be a name; write one without = in it");
        }

        AddScalar($"{name}=", '}', values);
    }

    private bool AddScalar(string prefix, char closer, List<string> values)
    {
        if (cursor.Next is '{' or '[')
        {
            throw mistakes.Fatal(cursor.Line, "lists and objects cannot nest; write a plain value here, or quote it");
        }

        var value = new HoconScalar(cursor, closer, environment).Read();
        if (value is not null)
        {
            values.Add(prefix + value);
        }

        return value is not null;
    }
}
