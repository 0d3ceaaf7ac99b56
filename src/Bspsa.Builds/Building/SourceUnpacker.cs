using System.Formats.Tar;
using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Builds.Building;

/// <summary>Unpacks a source that may come from another machine, and writes nothing outside its folder.</summary>
internal static class SourceUnpacker
{
    private const UnixFileMode WidestMode = (UnixFileMode)0b111_101_101;

    public static void Unpack(string archive, string folder)
    {
        var links = new List<(string Path, string Target)>();
        Directory.CreateDirectory(folder);
        using var tar = new TarReader(File.OpenRead(archive));
        while (tar.GetNextEntry() is { } entry)
        {
            var path = Inside(folder, entry.Name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            if (entry.EntryType == TarEntryType.SymbolicLink)
            {
                links.Add((path, entry.LinkName));
            }
            else if (entry.EntryType == TarEntryType.RegularFile)
            {
                entry.Mode &= WidestMode;

                // All of one age, so that make takes no committed file for out of date.
                entry.ModificationTime = Age;
                entry.ExtractToFile(path, overwrite: true);
            }
            else
            {
                throw new InputException($"the source holds {Mistakes.Quote(entry.Name)}, which is no plain file");
            }
        }

        // Last, and never in a folder's place, so that nothing is written through one.
        foreach (var (path, target) in links.Where(link => !Path.Exists(link.Path) && StaysIn(folder, link)))
        {
            MakeLink(path, target);
        }
    }

    /// <summary>The full path of a relative one that does not leave the folder.</summary>
    public static string Inside(string folder, string name)
    {
        var path = name.Contains('\0') ? "" : Path.GetFullPath(Path.Combine(folder, name));
        return IsWithin(folder, path) && !(OperatingSystem.IsWindows() && name.Contains(':'))
            ? path
            : throw new InputException($"{Mistakes.Quote(name)} lies outside the source");
    }

    private static DateTimeOffset Age { get; } = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static bool IsWithin(string folder, string path) =>
        $"{path}{Path.DirectorySeparatorChar}".StartsWith(
            folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    /// <summary>A <c>..</c> after a name could climb out of another link.</summary>
    private static bool StaysIn(string folder, (string Path, string Target) link) =>
        !Path.IsPathRooted(link.Target)
        && !link.Target.Split('/', '\\').SkipWhile(part => part is ".." or ".").Contains("..")
        && IsWithin(folder, Path.GetFullPath(link.Target, Path.GetDirectoryName(link.Path)!));

    private static void MakeLink(string path, string target)
    {
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(path, target);
        }
        else if (Path.GetFullPath(target, Path.GetDirectoryName(path)!) is var original && File.Exists(original))
        {
            // Windows lets only administrators make links.
            File.Copy(original, path);
        }
    }
}
