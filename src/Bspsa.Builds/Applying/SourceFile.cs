using System.Runtime.InteropServices;
using System.Text;

namespace Bspsa.Builds.Applying;

/// <summary>A source file, read so that it can be written back with every other byte as it was.</summary>
internal sealed class SourceFile
{
    private const long LargestBytes = 16 << 20;
    private const string DraftSuffix = ".bspsa-new";

    private static readonly string[] Extensions =
        [".c", ".cc", ".cpp", ".cxx", ".h", ".hh", ".hpp", ".hxx", ".inl", ".inc", ".def", ".rs", ".cs"];

    private static readonly string[] BuildFolders = ["target", "obj", "node_modules"];

    /// <summary>Null where a character stands for a byte.</summary>
    private readonly bool? _isBigEndian;

    private SourceFile(string path, string name)
    {
        (FullPath, Name) = (path, name);
        var bytes = File.ReadAllBytes(path);
        _isBigEndian = bytes.Length % 2 == 0 && bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] ? bytes[0] == 0xFE : null;
        Text = _isBigEndian is null
            ? Encoding.Latin1.GetString(bytes)
            : new string(MemoryMarshal.Cast<byte, char>(Swapped(bytes)));
        Code = new Code(Lexer.Read(Text, Path.GetExtension(path).ToLowerInvariant()));
    }

    public string FullPath { get; }

    /// <summary>Relative to the folder that was searched.</summary>
    public string Name { get; }

    public string Text { get; }

    public Code Code { get; }

    /// <summary>Hidden folders, links and what builds have made are left out.</summary>
    public static List<SourceFile> AllIn(string folder) =>
    [
        .. Walk(new DirectoryInfo(folder))
            .Select(path => new SourceFile(path, Path.GetRelativePath(folder, path).Replace('\\', '/')))
            .OrderBy(file => file.Name, StringComparer.Ordinal),
    ];

    public int LineOf(int offset) => Text.AsSpan(0, offset).Count('\n') + 1;

    /// <summary>Some of its text, fit for a terminal.</summary>
    public string Readable(string text) => string.Concat(
        (_isBigEndian is null ? Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(text)) : text)
            .Where(character => character == '\t' || !(char.IsControl(character) || character == '\uFEFF')));

    /// <summary>Writes the new text beside the file.</summary>
    public void Draft(string text)
    {
        // Renaming would replace even a file that its owner has made read-only.
        File.OpenHandle(FullPath, FileMode.Open, FileAccess.Write).Dispose();
        using var draft = new FileStream(FullPath + DraftSuffix, FileMode.Create);
        draft.Write(_isBigEndian is null
            ? Encoding.Latin1.GetBytes(text)
            : Swapped(MemoryMarshal.AsBytes(text.AsSpan()).ToArray()));
        draft.Flush(flushToDisk: true);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(draft.SafeFileHandle, File.GetUnixFileMode(FullPath));
        }
    }

    /// <summary>In one step, so that the file is whole at every moment.</summary>
    public void TakeDraft() => File.Move(FullPath + DraftSuffix, FullPath, overwrite: true);

    public void DropDraft()
    {
        if (File.Exists(FullPath + DraftSuffix))
        {
            File.Delete(FullPath + DraftSuffix);
        }
    }

    private static IEnumerable<string> Walk(DirectoryInfo folder) => folder
        .EnumerateFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = FileAttributes.ReparsePoint })
        .Where(entry => entry.Name[0] != '.')
        .SelectMany(entry => entry switch
        {
            DirectoryInfo inner when !BuildFolders.Contains(inner.Name)
                && !File.Exists(Path.Combine(inner.FullName, "CMakeCache.txt")) => Walk(inner),
            FileInfo { Length: > 0 and <= LargestBytes }
                when Extensions.Contains(entry.Extension, StringComparer.OrdinalIgnoreCase) => [entry.FullName],
            _ => [],
        });

    private byte[] Swapped(byte[] bytes)
    {
        for (var i = 0; _isBigEndian == true && i < bytes.Length; i += 2)
        {
            (bytes[i], bytes[i + 1]) = (bytes[i + 1], bytes[i]);
        }

        return bytes;
    }
}
