namespace Bspsa.Matches.Uci;

/// <summary>What an engine says of itself before <c>uciok</c>.</summary>
internal sealed class EngineDeclaration(string name, IReadOnlyList<UciOption> options, IReadOnlyList<string> otherLines)
{
    private readonly ILookup<string, UciOption> _byName =
        options.ToLookup(option => option.Name, StringComparer.OrdinalIgnoreCase);

    public string Name { get; } = name;

    /// <summary>In the order declared, each name once.</summary>
    public IReadOnlyList<UciOption> Options { get; } =
        [.. options.DistinctBy(option => option.Name, StringComparer.OrdinalIgnoreCase)];

    /// <summary>Its banner, among which a tuning build may list its parameters.</summary>
    public IReadOnlyList<string> OtherLines { get; } = otherLines;

    public UciOption? Find(string optionName) => _byName[optionName].FirstOrDefault();

    /// <summary>How many threads it searches with, given these options.</summary>
    public int ThreadsWith(IReadOnlyDictionary<string, string> set) =>
        Options.FirstOrDefault(option => option.IsThreadCount) is { } threads
            ? (int)Math.Max(1, UciOption.ParseNumber(set.GetValueOrDefault(threads.Name, threads.Default)) ?? 1)
            : 1;
}
