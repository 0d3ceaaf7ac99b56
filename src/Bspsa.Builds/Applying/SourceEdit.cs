using Bspsa.Core;

namespace Bspsa.Builds.Applying;

/// <summary>The changes that put a tune's values into a source folder.</summary>
internal sealed class SourceEdit
{
    /// <summary><paramref name="program"/> is the tuned engine's file, which tells a script from its tools.</summary>
    public SourceEdit(string folder, IReadOnlyList<NewValue> values, string program = "")
    {
        var files = Directory.Exists(folder)
            ? SourceFile.AllIn(folder)
            : throw new InputException($"there is no folder {folder}; give the engine's source with --source");
        if (files is [])
        {
            var languages = string.Join(", ", Dialect.Languages.Select(language => language.Name));
            throw new InputException($"{folder} holds no source in {languages}; give another --source");
        }

        // A tool may repeat the engine's values, so scripts are read last, unless the engine is one.
        Predicate<SourceFile>[] choices = Dialect.Of(program) is { IsScript: true } script
            ? [file => Path.GetFileName(file.Name) == Path.GetFileName(program), file => file.Dialect == script]
            : [file => !file.Dialect.IsScript, file => file.Dialect.IsScript];
        Placements = choices.Select(choice => Place(files.FindAll(choice), values))
            .FirstOrDefault(all => all.Exists(one => one.Remark != Placement.NotFound)) ?? Place([], values);
    }

    public IReadOnlyList<Placement> Placements { get; }

    /// <summary>The bytes of each file that holds a value, as they will be, by its full path.</summary>
    public Dictionary<string, byte[]> Contents()
    {
        var changed = Changes().ToDictionary();
        return Placements.Select(one => one.Site?.File).OfType<SourceFile>().Distinct()
            .ToDictionary(file => file.FullPath, file => file.Bytes(changed.GetValueOrDefault(file, file.Text)));
    }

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
        // A check takes minutes, in which the author may have gone on working.
        if (changes.Find(change => change.File.HasChanged).File is { } edited)
        {
            throw new InputException($"{edited.Name} has changed since it was read; run the command again");
        }

        Replace(changes);
    }

    public void Undo() => Replace(Changes().ConvertAll(change => (change.File, change.File.Text)));

    private static List<Placement> Place(IEnumerable<SourceFile> files, IReadOnlyList<NewValue> values)
    {
        var (index, names) = (new SourceIndex(files), values.Select(value => value.Parameter.Name).ToHashSet());
        var placements = values.Select(value => Placement.Of(value, names, index)).ToList();
        var sharing = placements.ToLookup(one => (one.Site?.File, one.Site?.Literal!.Start));
        return placements.ConvertAll(
            one => one.Site is { } site && sharing[(site.File, site.Literal!.Start)].Count() > 1
            ? Placement.Missed(one.Name, $"another parameter has the same literal, at {site.Place}")
            : one);
    }

    private static void Replace(List<(SourceFile File, string Text)> changes)
    {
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
            changes.ForEach(change => change.File.DropDraft());
        }
    }

    private List<(SourceFile File, string Text)> Changes() =>
    [
        .. Placements.Where(one => one.IsChange).GroupBy(one => one.Site!.File)
            .OrderBy(file => file.Key.Name, StringComparer.Ordinal)
            .Select(file => (file.Key, file.OrderByDescending(one => one.Site!.Literal!.Start).Aggregate(
                file.Key.Text,
                (text, one) => text[..one.Site!.Literal!.Start] + one.Text + text[one.Site.Literal.End..]))),
    ];
}
