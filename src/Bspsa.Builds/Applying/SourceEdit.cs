using Bspsa.Core;

namespace Bspsa.Builds.Applying;

/// <summary>The changes that put a tune's values into a source folder.</summary>
internal sealed class SourceEdit
{
    private readonly List<SourceFile> _files;

    public SourceEdit(string folder, IEnumerable<NewValue> values)
    {
        _files = Directory.Exists(folder)
            ? SourceFile.AllIn(folder)
            : throw new InputException($"there is no folder {folder}; give the engine's source with --source");
        if (_files is [])
        {
            throw new InputException($"{folder} holds no C, C++, Rust or C# source; give another --source");
        }

        var index = new SourceIndex(_files);
        var placements = values.Select(value => Placement.Of(value, index)).ToList();
        var sharing = placements.Where(one => one.Site is not null).ToLookup(one => one.Site!.Place + Offset(one));
        Placements = placements.ConvertAll(one => one.Site is { } site && sharing[site.Place + Offset(one)].Count() > 1
            ? new Placement(one.Name, null, "", $"another parameter has the same literal, at {site.Place}")
            : one);
    }

    public IReadOnlyList<Placement> Placements { get; }

    /// <summary>A unified diff with no context. No edit adds or removes a line.</summary>
    public IEnumerable<string> Diff() => Changes().SelectMany(change =>
        change.File.Text.Split('\n').Zip(change.Text.Split('\n')).Index()
            .Where(line => line.Item.First != line.Item.Second)
            .SelectMany(line => new[]
            {
                $"@@ -{line.Index + 1} +{line.Index + 1} @@",
                $"-{change.File.Readable(line.Item.First)}",
                $"+{change.File.Readable(line.Item.Second)}",
            })
            .Prepend($"--- a/{change.File.Name}\n+++ b/{change.File.Name}"));

    /// <summary>No file is replaced until every new text is on the disk.</summary>
    public void Write()
    {
        var changes = Changes();
        try
        {
            changes.ForEach(change => change.File.Draft(change.Text));
            changes.ForEach(change => change.File.TakeDraft());
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot write the source: {failure.Message} Every file is whole.");
        }
        finally
        {
            _files.ForEach(file => file.DropDraft());
        }
    }

    private static string Offset(Placement placement) => $":{placement.Site!.Literal!.Start}";

    private List<(SourceFile File, string Text)> Changes() =>
    [
        .. Placements.Where(one => one.IsChange).GroupBy(one => one.Site!.File)
            .OrderBy(file => file.Key.Name, StringComparer.Ordinal)
            .Select(file => (file.Key, file.OrderByDescending(one => one.Site!.Literal!.Start).Aggregate(
                file.Key.Text,
                (text, one) => text[..one.Site!.Literal!.Start] + one.Text + text[one.Site.Literal.End..]))),
    ];
}
