using System.Collections.Concurrent;
using System.Formats.Tar;
using Bspsa.Builds.Applying;
using Bspsa.Builds.Caching;

namespace Bspsa.Builds.Numbers;

/// <summary>
/// The files of one commit, by their paths from the repository's top. Each is read when first asked for.
/// </summary>
internal sealed class SourceTree
{
    private readonly Dictionary<string, Entry> _entries;
    private readonly ConcurrentDictionary<string, SourceFile> _files = [];

    private SourceTree(Dictionary<string, Entry> entries)
    {
        _entries = entries;
        Paths = [.. entries.Keys.Order(StringComparer.Ordinal)];
    }

    /// <summary>Its plain files, in order. Links are left out, since nothing may be written through one.</summary>
    public IReadOnlyList<string> Paths { get; }

    /// <summary>A packed commit, which must stay where it is while the tree is in use.</summary>
    public static SourceTree OfArchive(string tarPath)
    {
        Dictionary<string, Entry> entries = [];
        using var tar = new TarReader(File.OpenRead(tarPath));
        while (tar.GetNextEntry() is { } entry)
        {
            if (entry.EntryType == TarEntryType.RegularFile)
            {
                var offset = entry.DataOffset;
                var length = entry.Length;
                entries[entry.Name] = new Entry(length, () => ReadPart(tarPath, offset, length));
            }
        }

        return new SourceTree(entries);
    }

    public static SourceTree OfFolder(string folder) => new(Folders.Sources(folder)
        .Where(file => file.LinkTarget is null)
        .ToDictionary(
            file => Path.GetRelativePath(folder, file.FullName).Replace('\\', '/'),
            file => new Entry(file.Length, () => File.ReadAllBytes(file.FullName))));

    public bool Contains(string path) => _entries.ContainsKey(path);

    public long SizeOf(string path) => _entries[path].Length;

    /// <summary>Why the path is no source that we can read, to follow the path in a sentence; or else null.</summary>
    public string? WhyUnreadable(string path)
    {
        if (!Contains(path))
        {
            return "is not in the commit";
        }

        if (!Dialect.Languages.Contains(Dialect.Of(path)))
        {
            var languages = string.Join(", ", Dialect.Languages.Select(language => language.Name));
            return $"is in none of the languages that bspsa reads: {languages}";
        }

        return SizeOf(path) > SourceFile.LargestBytes ? "is too large to have been written by hand" : null;
    }

    /// <summary>A file that <see cref="WhyUnreadable"/> has nothing against.</summary>
    public SourceFile Read(string path) =>
        _files.GetOrAdd(path, name => new SourceFile("", name, _entries[name].Read()));

    private static byte[] ReadPart(string path, long offset, long length)
    {
        var bytes = new byte[length];
        if (length > 0)
        {
            using var stream = File.OpenRead(path);
            stream.Position = offset;
            stream.ReadExactly(bytes);
        }

        return bytes;
    }

    private sealed record Entry(long Length, Func<byte[]> Read);
}
