using System.Globalization;
using System.Text.RegularExpressions;

namespace Bspsa.Matches.Uci;

/// <summary>An option as an engine declares it. <c>Type</c> is spin, check, combo, button or string.</summary>
internal sealed partial record UciOption(
    string Name,
    string Type,
    string Default,
    double? Min,
    double? Max,
    IReadOnlyList<string> Choices)
{
    public bool IsSpin => Type == "spin";

    public double? DefaultNumber => ParseNumber(Default);

    /// <summary>UCI's spins are whole numbers, but some engines declare decimal ones.</summary>
    public bool TakesDecimals => !IsSpin || Default.Contains('.', StringComparison.Ordinal) || Min % 1 is > 0 or < 0
        || Max % 1 is > 0 or < 0;

    public bool IsThreadCount => IsSpin && (IsNamed("Threads") || IsNamed("Number of Threads"));

    /// <summary>Whether it sets up the engine rather than steers its play.</summary>
    public bool IsSetUp => SetUpName().IsMatch(Name);

    public static UciOption? Parse(string line)
    {
        var declaration = Declaration().Match(line);

        // A name that was not UTF-8 would be sent back in other bytes, and the engine would ignore its value.
        if (!declaration.Success || declaration.Groups["name"].ValueSpan.Contains('\uFFFD'))
        {
            return null;
        }

        var type = declaration.Groups["type"].Value.ToLowerInvariant();
        var rest = declaration.Groups["rest"].Value;
        var parts = type switch
        {
            "string" => TextKeyword().Split(rest, 2),
            "combo" => ComboKeyword().Split(rest),
            _ => NumberKeyword().Split(rest),
        };
        var fields = parts.Skip(1).Chunk(2).ToLookup(field => field[0].ToLowerInvariant(), field => field[1].Trim());
        return new UciOption(
            declaration.Groups["name"].Value,
            type,
            fields["default"].FirstOrDefault(""),
            ParseNumber(fields["min"].FirstOrDefault()),
            ParseNumber(fields["max"].FirstOrDefault()),
            [.. fields["var"]]);
    }

    public static double? ParseNumber(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    public bool IsNamed(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(
        @"^option\s+name\s+(?<name>\S.*?)\s+type\s+(?<type>spin|check|combo|button|string)(?<rest>\s.*)?$",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\s(default|min|max)(?=\s|$)", RegexOptions.IgnoreCase)]
    private static partial Regex NumberKeyword();

    // A choice may be called Default, Min or Max.
    [GeneratedRegex(@"\s(default(?<!\s(?:var|default)\s+default)|var)(?=\s|$)", RegexOptions.IgnoreCase)]
    private static partial Regex ComboKeyword();

    [GeneratedRegex(@"\s(default)(?=\s|$)", RegexOptions.IgnoreCase)]
    private static partial Regex TextKeyword();

    [GeneratedRegex(
        @"^(hash|threads|number of threads|multipv|nodestime|move ?overhead|search (time|depth)"
        + "|(uci_|syzygy|nalimov|bitbases).*)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex SetUpName();
}
