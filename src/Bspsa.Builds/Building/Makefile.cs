using System.Formats.Tar;
using System.Text.RegularExpressions;
using Bspsa.Builds.Caching;

namespace Bspsa.Builds.Building;

/// <summary>What a source's Makefile says of how it wants to be called.</summary>
internal sealed partial record Makefile(string Folder, string Text)
{
    private static readonly string[] Places =
        ["GNUmakefile", "makefile", "Makefile", "src/GNUmakefile", "src/makefile", "src/Makefile"];

    public bool IsStockfishs => StockfishTargets().IsMatch(Text);

    public static Makefile? Find(string folder) =>
        Places.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists) is { } path
            ? new Makefile(Path.GetDirectoryName(path)!, File.ReadAllText(path))
            : null;

    /// <summary>The family of the first compiler that the Makefile of a packed source names.</summary>
    public static string PreferredCompiler(string archive, string folder)
    {
        using var tar = new TarReader(File.OpenRead(archive));
        while (tar.GetNextEntry() is { } entry)
        {
            if (entry.DataStream is { } content && Places.Any(name => $"{folder}/{name}".TrimStart('/') == entry.Name))
            {
                return Assignment().Matches(new StreamReader(content).ReadToEnd())
                    .Select(match => Toolchain.Family(match.Groups["value"].Value))
                    .FirstOrDefault(one => one != "", "");
            }
        }

        return "";
    }

    /// <summary>
    /// <c>CXX=</c> and <c>CC=</c>, which make lets win over the Makefile's own. One that the Makefile sets to some
    /// other tool is left alone, and so is one for a language that the source does not have.
    /// </summary>
    public IEnumerable<string> Compilers(Toolchain tools, string source)
    {
        if (IsStockfishs && Toolchain.Family(tools.Cxx ?? "").StartsWith("clang", StringComparison.Ordinal))
        {
            return ["COMP=clang", $"CXX={tools.Cxx}"];
        }

        // Cargo finds its own C compiler.
        HashSet<string> kinds = [];
        if (!File.Exists(Path.Combine(source, "Cargo.toml")))
        {
            kinds.UnionWith(Folders.Sources(source).Select(file => file.Extension.ToLowerInvariant()));
        }

        string? Command(string variable, string? ours, params string[] extensions)
        {
            if (Assignment().Matches(Text).FirstOrDefault(match => match.Groups["name"].Value == variable) is { } own)
            {
                return tools.InPlaceOf(own.Groups["value"].Value.Trim());
            }

            var isUsed = kinds.Overlaps(extensions) || Text.Contains($"$({variable})", StringComparison.Ordinal);
            return isUsed ? ours : null;
        }

        (string Name, string? Command)[] both =
            [("CXX", Command("CXX", tools.Cxx, ".cpp", ".cc", ".cxx")), ("CC", Command("CC", tools.C, ".c"))];
        return both.Where(one => one.Command is not null).Select(one => $"{one.Name}={one.Command}");
    }

    [GeneratedRegex(@"^build:.*\bconfig-sanity\b", RegexOptions.Multiline)]
    private static partial Regex StockfishTargets();

    [GeneratedRegex(@"^[ \t]*(export +)?(?<name>CXX|CC)[ \t]*[:?]*=(?<value>[^#\\\r\n]*)", RegexOptions.Multiline)]
    private static partial Regex Assignment();
}
