using System.Text.RegularExpressions;

namespace Bspsa.Storage;

/// <summary>Reads psql's two forms, a URL and <c>host=h dbname=d</c>, into their keys and values.</summary>
internal static partial class LibpqText
{
    /// <summary>Null if it is in neither form. A later value of a key wins.</summary>
    /// <exception cref="FormatException">It begins as one of them, and is malformed.</exception>
    public static OrderedDictionary<string, string>? Read(string text)
    {
        if (text.StartsWith("postgres", StringComparison.Ordinal) && text.Contains("://", StringComparison.Ordinal))
        {
            return FromUrl(text);
        }

        return BeginsWithKeywords().IsMatch(text) ? FromKeywords(text) : null;
    }

    private static OrderedDictionary<string, string> FromKeywords(string text)
    {
        var match = Require(Keywords().Match(text));
        OrderedDictionary<string, string> values = [];
        foreach (var (key, value) in match.Groups["key"].Captures.Zip(match.Groups["value"].Captures))
        {
            values[key.Value.ToLowerInvariant()] = Escape().Replace(value.Value, "$1");
        }

        return values;
    }

    private static OrderedDictionary<string, string> FromUrl(string text)
    {
        var url = Require(Url().Match(text)).Groups;
        OrderedDictionary<string, string> values = [];
        void Set(string key, string escaped)
        {
            if (escaped != "")
            {
                values[key] = Uri.UnescapeDataString(escaped);
            }
        }

        var hosts = url["hosts"].Value;
        var only = OneHost().Match(hosts);
        Set("host", only.Success ? only.Groups["host"].Value : hosts);
        Set("port", only.Groups["port"].Value);
        Set("user", url["user"].Value);
        Set("password", url["password"].Value);
        Set("dbname", url["database"].Value);
        foreach (var pair in url["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            // An unescaped ? in a password would turn the rest of it into a key, which messages show.
            if (pair.Split('=', 2) is not [var key, var escaped] || (!url["user"].Success && pair.Contains('@')))
            {
                throw new FormatException();
            }

            Set(key, escaped);
        }

        return values;
    }

    private static Match Require(Match match) => match.Success ? match : throw new FormatException();

    /// <summary>An unescaped / or # in a password leaves an @ where this has none.</summary>
    [GeneratedRegex(
        @"^postgres\w*://((?<user>[^:/?#@]*)(:(?<password>[^/?#]*))?@)?(?<hosts>[^/?#@]*)"
        + @"(/(?<database>[^?#@]*))?(\?(?<query>[^#]*))?$")]
    private static partial Regex Url();

    [GeneratedRegex(@"^(\[(?<host>[^\]]*)\]|(?<host>[^:,]*))(:(?<port>[^,]*))?$")]
    private static partial Regex OneHost();

    /// <summary>Npgsql's form has a semicolon where this has its first space.</summary>
    [GeneratedRegex(@"^\s*(\w+\s*=\s*('([^'\\]|\\.)*'|[^\s;']*)\s+\w+\s*=|[a-z_]+\s*=[^;]*$)")]
    private static partial Regex BeginsWithKeywords();

    [GeneratedRegex(@"^\s*(?>(?<key>\w+)\s*=\s*('(?<value>([^'\\]|\\.)*)'|(?<value>([^\s\\]|\\.)*))\s*)+$")]
    private static partial Regex Keywords();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
