using System.Formats.Tar;
using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Git;

/// <summary>Copies a packed commit with some lines edited, as a commit of those edits would be packed.</summary>
internal static class EditedArchive
{
    public static void Write(string archive, IEnumerable<EditedLine> edits, Stream output)
    {
        var editsOf = edits.ToLookup(edit => edit.Path);
        using var reader = new TarReader(File.OpenRead(archive));
        using var writer = new TarWriter(output, TarEntryFormat.Gnu, leaveOpen: true);
        while (reader.GetNextEntry() is { } entry)
        {
            var copy = SourcePacker.Entry(entry.EntryType, entry.Name, entry.Mode.HasFlag(UnixFileMode.UserExecute));
            if (entry.EntryType == TarEntryType.SymbolicLink)
            {
                copy.LinkName = entry.LinkName;
            }
            else
            {
                copy.DataStream = editsOf.Contains(entry.Name) ? Edited(entry, editsOf[entry.Name]) : entry.DataStream;
            }

            writer.WriteEntry(copy);
        }
    }

    private static MemoryStream Edited(TarEntry entry, IEnumerable<EditedLine> edits)
    {
        var bytes = new byte[entry.Length];
        entry.DataStream!.ReadExactly(bytes);
        return new MemoryStream(EditedLine.WrittenInto(new SourceFile("", entry.Name, bytes), edits));
    }
}
