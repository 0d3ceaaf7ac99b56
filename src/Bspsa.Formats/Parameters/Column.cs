using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>What a cell of a parameter file says.</summary>
internal enum Column
{
    Name,
    Type,
    Choices,
    Site,
    Comment,
    Start,

    /// <summary>In a tune's results, where that tune began.</summary>
    Previous,
    Min,
    Max,
    CEnd,
    REnd,
    S1,
    Sigma,

    /// <summary>For people to read, as the findings in an export are.</summary>
    Ignored,
}

/// <summary>The headings of columns, which are also the keys in JSON.</summary>
internal static class Columns
{
    // A column's first heading is the one that we write.
    private static readonly (Column Column, string[] Headings)[] Known =
    [
        (Column.Name, ["name", "parameter", "param", "option"]),
        (Column.Type, ["type"]),
        (Column.Choices, ["choices"]),
        (Column.Start, ["start", "value", "default", "initial", "init", "curr", "current", "best"]),
        (Column.Previous, ["previous_start"]),
        (Column.Min, ["min", "minimum", "min_value", "lower"]),
        (Column.Max, ["max", "maximum", "max_value", "upper"]),
        (Column.CEnd, ["c_end", "step"]),
        (Column.REnd, ["r_end"]),
        (Column.S1, ["s1"]),
        (Column.Sigma, ["sigma"]),
        (Column.Site, ["site", "sites"]),
        (Column.Comment, ["comment", "comments", "note", "notes", "remarks", "description"]),
        (Column.Ignored, ["sd", "low", "high", "elo", "simul_elo", "c", "r"]),
    ];

    private static readonly Dictionary<string, Column> ByHeading = Known
        .SelectMany(known => known.Headings.Select(heading => (Squash(heading), known.Column)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static string Heading(this Column column) => Known.First(known => known.Column == column).Headings[0];

    public static Column? Find(string heading) =>
        ByHeading.TryGetValue(Squash(heading), out var column) ? column : null;

    public static string? Nearest(string heading) =>
        Spelling.Nearest(heading, Known.SelectMany(known => known.Headings).Where(known => known.Length > 1));

    /// <summary>What to do about a heading that <see cref="Find"/> does not know.</summary>
    public static string Advice(string heading) =>
        Nearest(heading) is { } nearest
            ? $"did you mean '{nearest}'?"
            : "remove it, or use one of "
                + string.Join(", ", Known.Where(IsOffered).Select(known => known.Headings[0]));

    private static bool IsOffered((Column Column, string[] Headings) known) =>
        known.Column is not (Column.Previous or Column.Ignored);

    private static string Squash(string heading) =>
        string.Concat(heading.Where(c => c is not ('_' or '-') && !char.IsWhiteSpace(c)));
}
