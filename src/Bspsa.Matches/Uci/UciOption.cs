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

    /// <summary>A macro that halves and doubles a negative default gives the bounds the wrong way round.</summary>
    public (double Min, double Max) Bounds => Min > Max
        ? (Max.Value, Min.Value)
        : (Min ?? double.NegativeInfinity, Max ?? double.PositiveInfinity);

    public bool IsChoice => Type is "check" or "combo";

    /// <summary>What a check or a combo option can be set to.</summary>
    public IReadOnlyList<string> Alternatives => Type == "check" ? ["false", "true"] : Choices;

    public bool HasDecimals => (DefaultNumber is not null && Default.AsSpan().ContainsAny(".eE"))
        || Min % 1 is > 0 or < 0 || Max % 1 is > 0 or < 0;

    /// <summary>UCI's spins are whole numbers, but some engines declare decimal ones.</summary>
    public bool TakesDecimals => !IsSpin || HasDecimals;

    public bool IsThreadCount => IsSpin && (IsNamed("Threads") || IsNamed("Number of Threads"));

    /// <summary>Whether it sets up the engine rather than steers its play.</summary>
    public bool IsSetUp => SetUpName().IsMatch(Name);

    /// <summary>Whether engines give its name to a feature, and seldom to a constant of the search.</summary>
    public bool IsFeature => FeatureName().IsMatch(Name);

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
            "string" when !NumberWithRange().IsMatch(rest) => TextKeyword().Split(rest, 2),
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

    /// <summary>A value as it is sent. Some engines ignore a float that has no point.</summary>
    public string Spell(string value) =>
        Type == "string" && HasDecimals && long.TryParse(value, CultureInfo.InvariantCulture, out _)
            ? $"{value}.0"
            : value;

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

    [GeneratedRegex(@"^(\s+(default|min|max)\s+[-+.\d]\S*){2,3}\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberWithRange();

    [GeneratedRegex(
        "^(.*(threads?|workers|searchers|cache ?size|hash ?(size|mb)|overhead(ms)?|limitmb|file|path)"
        + "|(gaviota|noobbook|online|book|backend|numa|softnode|usesoftnode|show|wdl|minibatch|contempt).*"
        + "|ponder|ownbook|minimal|prettyprint|datagen|skill ?level|evalrandomization|evalsharpness|maxprefetch"
        + "|nodespersecondlimit|garbagecollectiondelay|drawscore|enableweirdtcs|normalizescore|outputlevel)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex FeatureName();
}
