namespace Bspsa.Builds.Applying;

/// <summary>One line of a source with new values in it.</summary>
/// <param name="Path">From the repository's top.</param>
/// <param name="Number">From 1.</param>
/// <param name="Text">As <see cref="SourceFile.Text"/> would have it.</param>
internal sealed record EditedLine(string Path, int Number, string Text)
{
    /// <summary>Fit for a terminal.</summary>
    public string ShownBefore { get; init; } = "";

    public string ShownAfter { get; init; } = "";

    /// <summary>The parameters that have changed it.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>A file's bytes with these of its lines replaced.</summary>
    public static byte[] WrittenInto(SourceFile file, IEnumerable<EditedLine> edits)
    {
        var lines = file.Text.Split('\n');
        foreach (var edit in edits)
        {
            lines[edit.Number - 1] = edit.Text;
        }

        return file.Bytes(string.Join('\n', lines));
    }
}
