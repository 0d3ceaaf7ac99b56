using System.Formats.Tar;
using System.Text;

namespace Bspsa.Builds.Building;

/// <summary>What a commit holds in place of a file that is in Git LFS.</summary>
/// <param name="Path">From the repository's top.</param>
/// <param name="Text">Its few lines.</param>
internal sealed record LfsPointer(string Path, string Text)
{
    private const int MostBytes = 1024;
    private const string Beginning = "version https://git-lfs.github.com/spec/";

    public static List<LfsPointer> AllIn(string archive)
    {
        List<LfsPointer> pointers = [];
        using var tar = new TarReader(File.OpenRead(archive));
        while (tar.GetNextEntry() is { } entry)
        {
            if (entry.DataStream is { } content && Read(content) is { } text)
            {
                pointers.Add(new LfsPointer(entry.Name, text));
            }
        }

        return pointers;
    }

    /// <summary>Null unless that is a pointer.</summary>
    public static string? Read(Stream content)
    {
        if (content.Length > MostBytes)
        {
            return null;
        }

        using var reader = new StreamReader(content, leaveOpen: true);
        var text = reader.ReadToEnd();
        return text.StartsWith(Beginning, StringComparison.Ordinal) ? text : null;
    }

    public bool IsIn(string engine) => File.ReadAllBytes(engine).AsSpan().IndexOf(Encoding.UTF8.GetBytes(Text)) >= 0;
}
