using System.Text.RegularExpressions;

namespace Bspsa.Core;

/// <summary>
/// Takes passwords and tokens out of a message. Other programs quote what they were given, so every message that may
/// hold their words comes through here.
/// </summary>
internal static partial class Secrets
{
    private const string Mask = "***";

    public static string Redact(string message) => Assigned().Replace(InUrl().Replace(message, Mask), Mask);

    /// <summary>In a web address the name alone may be a token. A password may hold a slash, but is no port.</summary>
    [GeneratedRegex(
        @"(?<=\bhttps?://)[^\s/'""]+(?=@)|(?<=\w://)[^\s/:@'""]*:(?!\d+/|\d+@\w+:)[^\s'""]+(?=@)",
        RegexOptions.IgnoreCase)]
    private static partial Regex InUrl();

    [GeneratedRegex(
        @"(?<=(password|\bpwd|[?&]\w*token)=)('([^'\\]|\\.)*'|""[^""]*""|[^\s;&'""]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Assigned();
}
