using System.Text.RegularExpressions;
using Bspsa.Builds.Applying;
using Bspsa.Builds.Caching;

namespace Bspsa.Builds.Building;

/// <summary>The C and C++ files that a Makefile compiles by themselves, and so knows the time of.</summary>
internal static partial class Units
{
    /// <summary>Stands for the file of an <c>#include MACRO</c>, which may be any.</summary>
    private const string AnyFile = "";

    private static readonly string[] Extensions = [".c", ".cc", ".cpp", ".cxx"];

    /// <summary>
    /// Those under <paramref name="top"/> that may include a changed file, directly or through others. Files are told
    /// apart by their names alone, which can only add units.
    /// </summary>
    public static List<FileInfo> Including(string top, IEnumerable<string> changed)
    {
        var changedCode = changed.Where(IsCode).ToList();
        if (changedCode is [])
        {
            return [];
        }

        var code = Folders.Sources(top).Where(file => IsCode(file.Name) && file.LinkTarget is null).ToList();
        var includers = code
            .SelectMany(file => NamesIncludedBy(file).Select(name => (Name: name, File: file)))
            .ToLookup(include => include.Name, include => include.File, StringComparer.OrdinalIgnoreCase);
        var units = code.FindAll(file => IsUnit(file.Name));
        HashSet<FileInfo> stale = [];
        foreach (var path in changedCode)
        {
            var reached = Reach(includers, Path.GetFileName(path));

            // A header that no unit names must come by a flag, such as -include.
            var isForced = !IsUnit(path) && !units.Exists(reached.Contains);
            stale.UnionWith(isForced ? units : reached);
        }

        return units.FindAll(stale.Contains);
    }

    private static bool IsCode(string path) => Dialect.Of(path) == Dialect.C;

    private static bool IsUnit(string path) => Extensions.Contains(Path.GetExtension(path).ToLowerInvariant());

    private static IEnumerable<string> NamesIncludedBy(FileInfo file) =>
        Include().Matches(File.ReadAllText(file.FullName)).Select(line => Path.GetFileName(line.Groups["path"].Value));

    private static HashSet<FileInfo> Reach(ILookup<string, FileInfo> includers, string name)
    {
        HashSet<FileInfo> reached = [];
        var names = new Queue<string>([name, AnyFile]);
        while (names.TryDequeue(out var next))
        {
            foreach (var file in includers[next].Where(reached.Add))
            {
                names.Enqueue(file.Name);
            }
        }

        return reached;
    }

    [GeneratedRegex("""^[ \t]*#[ \t]*include\b[ \t]*(?:["<](?<path>[^">\n]+))?""", RegexOptions.Multiline)]
    private static partial Regex Include();
}
