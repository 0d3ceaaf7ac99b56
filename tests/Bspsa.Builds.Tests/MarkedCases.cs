using Bspsa.Formats.Parameters;

namespace Bspsa.Builds.Tests;

/// <summary>Data files whose cases each begin with <c>== title | file</c>, and go on with a marked source.</summary>
internal static class MarkedCases
{
    public static Dictionary<string, (string File, string Source)> Read(string name) =>
        $"\n{File.ReadAllText($"Data/{name}")}".Split("\n== ").Skip(1)
            .Select(text => text.Split('\n', 2))
            .Select(parts => (Head: parts[0].Split(" | "), Source: parts[1]))
            .ToDictionary(one => one.Head[0], one => (one.Head[1], one.Source));

    /// <summary>The site of what follows the start of a file.</summary>
    public static NumberSite SiteAfter(string path, string start) =>
        new(path, start.Count('\n') + 1, start.Length - start.LastIndexOf('\n'));
}
