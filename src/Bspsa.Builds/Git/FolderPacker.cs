using System.Formats.Tar;
using Bspsa.Builds.Caching;

namespace Bspsa.Builds.Git;

/// <summary>Writes a folder's source as a tar, committed or not, without what builds have left in it.</summary>
internal static class FolderPacker
{
    private static readonly string[] Products = [".o", ".obj", ".d", ".gch", ".pch", ".gcda", ".exe", ".pgn"];

    /// <summary><paramref name="replacements"/> are the contents to use, by full path.</summary>
    public static void Pack(
        string folder, bool isTracked, Dictionary<string, byte[]> replacements, Stream output, CancellationToken stop)
    {
        string Name(string path) => Path.GetRelativePath(folder, path).Replace('\\', '/');
        string[] Listed(params string[] flags) => new GitProgram(folder, stop)
            .Run($"cannot list the files of {folder}", ["ls-files", "-z", .. flags])
            .Split('\0', StringSplitOptions.RemoveEmptyEntries);
        var others = isTracked
            ? Listed("--others", "--exclude-standard")
            : Folders.Sources(folder).Select(file => Name(file.FullName));
        var names = others.Where(name => !IsProduct(new FileInfo(Path.Combine(folder, name)))).ToList();
        if (isTracked)
        {
            names.AddRange(Listed("--recurse-submodules"));
        }

        names.AddRange(replacements.Keys.Select(Name));
        using var tar = new TarWriter(output, TarEntryFormat.Gnu, leaveOpen: true);
        foreach (var name in names.Distinct().Order(StringComparer.Ordinal))
        {
            var file = new FileInfo(Path.Combine(folder, name));
            if (file.LinkTarget is { } target)
            {
                tar.WriteEntry(new GnuTarEntry(TarEntryType.SymbolicLink, name) { LinkName = target });
            }
            else if (file.Exists)
            {
                using Stream content = replacements.TryGetValue(file.FullName, out var bytes)
                    ? new MemoryStream(bytes)
                    : file.OpenRead();
                var entry = SourcePacker.Entry(TarEntryType.RegularFile, name, IsRunnable(file));
                entry.DataStream = content;
                tar.WriteEntry(entry);
            }
        }
    }

    private static bool IsRunnable(FileInfo file) =>
        !OperatingSystem.IsWindows() && file.UnixFileMode.HasFlag(UnixFileMode.UserExecute);

    /// <summary>Make would take these for up to date. An empty file may be a pipe.</summary>
    private static bool IsProduct(FileInfo file)
    {
        if (!file.Exists || file.LinkTarget is not null || file.Length == 0)
        {
            return file.Exists && file.LinkTarget is null && file.Name != "__init__.py";
        }

        using var content = file.OpenRead();
        // ELF and Mach-O.
        return Products.Contains(file.Extension) || (IsRunnable(file) && content.ReadByte() is 0x7F or 0xCF or 0xCA);
    }
}
