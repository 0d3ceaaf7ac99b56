using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using Bspsa.Builds.Caching;

namespace Bspsa.Builds.Applying;

/// <summary>A source file, read so that it can be written back with every other byte as it was.</summary>
internal sealed class SourceFile
{
    public const long LargestBytes = 16 << 20;

    private const string DraftSuffix = ".bspsa-new";

    /// <summary>Null where a character stands for a byte.</summary>
    private readonly bool? _isBigEndian;

    private readonly Lazy<Code> _code;
    private readonly Lazy<SourceLines> _lines;

    /// <summary><paramref name="path"/> is empty for a file that is not on the disk.</summary>
    public SourceFile(string path, string name, byte[] bytes)
    {
        FullPath = path;
        Name = name;
        Dialect = Dialect.Of(name)!;
        _isBigEndian = bytes.Length % 2 == 0 && bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] ? bytes[0] == 0xFE : null;
        Text = _isBigEndian is null
            ? Encoding.Latin1.GetString(bytes)
            : new string(MemoryMarshal.Cast<byte, char>(Swapped(bytes)));
        _code = new(() => new Code(Lexer.Read(Text, Dialect)));
        _lines = new(() => new SourceLines(Text, isUtf8: _isBigEndian is null && Utf8.IsValid(bytes)));
    }

    public string FullPath { get; }

    /// <summary>Relative to the folder that was searched.</summary>
    public string Name { get; }

    public string Text { get; }

    public Dialect Dialect { get; }

    public Code Code => _code.Value;

    public SourceLines Lines => _lines.Value;

    public bool HasChanged => !File.ReadAllBytes(FullPath).SequenceEqual(Bytes(Text));

    /// <summary>The file at a full path, named from <paramref name="folder"/>.</summary>
    public static SourceFile At(string path, string folder) =>
        new(path, Path.GetRelativePath(folder, path).Replace('\\', '/'), File.ReadAllBytes(path));

    /// <summary>A list counts only if the source names it.</summary>
    public static List<SourceFile> AllOf(IEnumerable<string> paths, Func<string, SourceFile> read)
    {
        var found = paths.Order(StringComparer.Ordinal).ToLookup(Dialect.Of);
        var sources = Dialect.Languages.SelectMany(language => found[language]).Select(read).ToList();
        bool IsNamed(string list) => sources.Exists(source => !source.Dialect.IsScript
            && source.Text.Contains($"{Path.GetFileName(list)}\"", StringComparison.Ordinal));
        return [.. sources, .. found[Dialect.List].Where(IsNamed).Select(read)];
    }

    public static List<SourceFile> AllIn(string folder)
    {
        var files = Folders.Sources(folder)
            .Where(file => file is { LinkTarget: null, Length: > 0 and <= LargestBytes });
        return AllOf(files.Select(file => file.FullName), path => At(path, folder));
    }

    public int LineOf(int offset) => Lines.LineOf(offset);

    /// <summary>Some of its text, fit for a terminal.</summary>
    public string Readable(string text) => string.Concat(
        (_isBigEndian is null ? Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(text)) : text)
            .Where(character => character == '\t' || !(char.IsControl(character) || character == '\uFEFF')));

    /// <summary>A text as the file would hold it.</summary>
    public byte[] Bytes(string text) => _isBigEndian is null
        ? Encoding.Latin1.GetBytes(text)
        : Swapped(MemoryMarshal.AsBytes(text.AsSpan()).ToArray());

    /// <summary>Writes the new text beside the file.</summary>
    public void Draft(string text)
    {
        // Renaming would replace even a file that its owner has made read-only.
        File.OpenHandle(FullPath, FileMode.Open, FileAccess.Write).Dispose();
        using var draft = new FileStream(FullPath + DraftSuffix, FileMode.Create);
        draft.Write(Bytes(text));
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
        try
        {
            File.Delete(FullPath + DraftSuffix);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A draft that stays does no harm, and must not hide why the write failed.
        }
    }

    private byte[] Swapped(byte[] bytes)
    {
        if (_isBigEndian != true)
        {
            return bytes;
        }

        for (var i = 0; i < bytes.Length; i += 2)
        {
            (bytes[i], bytes[i + 1]) = (bytes[i + 1], bytes[i]);
        }

        return bytes;
    }
}
