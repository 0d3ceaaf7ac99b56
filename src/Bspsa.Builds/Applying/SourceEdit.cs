using Bspsa.Builds.Numbers;
using Bspsa.Core;

namespace Bspsa.Builds.Applying;

/// <summary>The changes that put a tune's values into a source folder.</summary>
internal sealed class SourceEdit
{
    /// <summary><paramref name="program"/> is the tuned engine's file, which tells a script from its tools.</summary>
    public SourceEdit(string folder, IReadOnlyList<NewValue> values, string program = "", SitedValues? sited = null)
    {
        var files = Directory.Exists(folder)
            ? SourceFile.AllIn(folder)
            : throw new InputException($"there is no folder {folder}; give the engine's source with --source");
        if (files is [] && sited is null)
        {
            var languages = string.Join(", ", Dialect.Languages.Select(language => language.Name));
            throw new InputException($"{folder} holds no source in {languages}; give another --source");
        }

        var bySite = sited is null ? [] : new SiteFollower(sited, new WorkingFiles(folder, sited, files).Find).Place();
        Placements = WithoutShared([.. PlaceByName(files, values, program), .. bySite]);
    }

    private SourceEdit(List<Placement> placements) => Placements = WithoutShared(placements);

    /// <summary>One for each parameter: those by name, and then those by site, each in the order given.</summary>
    public IReadOnlyList<Placement> Placements { get; }

    /// <summary>One for each literal that holds a value, so several for twins.</summary>
    public IEnumerable<Placement> Literals => Placements.SelectMany(one => one.Literals);

    /// <summary>A test makes it fail by replacing it, since no permission stops root.</summary>
    public Action<SourceFile> TakeDraft { private get; init; } = file => file.TakeDraft();

    /// <summary>The change to the tune's own commit, for a patch. It is never written.</summary>
    /// <remarks>Names are looked for in <paramref name="folder"/>, which is given from the repository's top.</remarks>
    public static SourceEdit OfCommit(
        SourceTree tree, IReadOnlyList<NewValue> values, string folder = "", SitedValues? sited = null)
    {
        var prefix = folder == "" ? "" : $"{folder.TrimEnd('/')}/";
        var paths = tree.Paths.Where(path =>
            path.StartsWith(prefix, StringComparison.Ordinal) && tree.SizeOf(path) <= SourceFile.LargestBytes);
        var bySite = sited is null ? [] : new SiteFollower(sited with { Tree = tree }, tree.Read).Place();
        return new SourceEdit([.. PlaceByName(SourceFile.AllOf(paths, tree.Read), values, program: ""), .. bySite]);
    }

    /// <summary>Each file that changes, with its new text.</summary>
    public List<(SourceFile File, string Text)> Changes() =>
    [
        .. Literals.Where(one => one.IsChange).GroupBy(one => one.Site!.File)
            .OrderBy(file => file.Key.Name, StringComparer.Ordinal)
            .Select(file => (file.Key, AlignedText.With(file.Key, file.Select(ReplacementOf)))),
    ];

    /// <summary>The bytes of each file that holds a value, as they will be, by its full path.</summary>
    public Dictionary<string, byte[]> Contents()
    {
        var changed = Changes().ToDictionary();
        return Literals.Select(one => one.Site!.File).Distinct()
            .ToDictionary(file => file.FullPath, file => file.Bytes(changed.GetValueOrDefault(file, file.Text)));
    }

    /// <summary>By file, and then in order. No edit adds or removes a line.</summary>
    public List<EditedLine> Lines()
    {
        var names = Literals.Where(one => one.IsChange)
            .ToLookup(one => (one.Site!.File, one.Site.Line), one => one.Name);
        return
        [
            .. from change in Changes()
               from line in change.File.Text.Split('\n').Zip(change.Text.Split('\n')).Index()
               where line.Item.First != line.Item.Second
               select new EditedLine(change.File.Name, line.Index + 1, line.Item.Second)
               {
                   ShownBefore = change.File.Readable(line.Item.First),
                   ShownAfter = change.File.Readable(line.Item.Second),
                   Names = [.. names[(change.File, line.Index + 1)].Distinct()],
               },
        ];
    }

    /// <summary>A unified diff with no context.</summary>
    public IEnumerable<string> Diff() => Lines().GroupBy(line => line.Path).SelectMany(file => file
        .Select(line => $"@@ -{line.Number} +{line.Number} @@\n-{line.ShownBefore}\n+{line.ShownAfter}")
        .Prepend($"--- a/{file.Key}\n+++ b/{file.Key}"));

    /// <summary>No file is replaced until every new text is on the disk.</summary>
    /// <exception cref="InputException">It failed, and every file is as it was.</exception>
    /// <exception cref="SourceLeftChangedException">It failed, and some file could not be put back.</exception>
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

    /// <summary>Takes back a <see cref="Write"/>.</summary>
    /// <exception cref="SourceLeftChangedException">Some file could not be put back.</exception>
    public void Undo() =>
        PutBack(Changes().Select(change => change.File), "the values were written, and then had to be taken back");

    private static List<Placement> PlaceByName(List<SourceFile> files, IReadOnlyList<NewValue> values, string program)
    {
        if (values is [])
        {
            return [];
        }

        // A tool may repeat the engine's values, so scripts are read last, unless the engine is one.
        Predicate<SourceFile>[] choices = Dialect.Of(program) is { IsScript: true } script
            ? [file => Path.GetFileName(file.Name) == Path.GetFileName(program), file => file.Dialect == script]
            : [file => !file.Dialect.IsScript, file => file.Dialect.IsScript];
        return choices.Select(choice => Place(files.FindAll(choice), values))
            .FirstOrDefault(all => all.Exists(one => one.Remark != Placement.NotFound)) ?? Place([], values);
    }

    private static List<Placement> Place(IEnumerable<SourceFile> files, IReadOnlyList<NewValue> values)
    {
        var index = new SourceIndex(files);
        var names = values.Select(value => value.Parameter.Name).ToHashSet();
        return [.. values.Select(value => Placement.Of(value, names, index))];
    }

    private static List<Placement> WithoutShared(List<Placement> placements)
    {
        static (SourceFile, int) Key(Placement one) => (one.Site!.File, one.Site.Literal!.End);
        var sharing = placements.SelectMany(one => one.Literals).ToLookup(Key);
        return placements.ConvertAll(one =>
            one.Literals.FirstOrDefault(literal => sharing[Key(literal)].Count() > 1) is { Site: { } site }
                ? Placement.Missed(one.Name, $"another parameter has the same literal, at {site.Place}")
                : one);
    }

    private static Replacement ReplacementOf(Placement one) =>
        new(one.Site!.Literal!.Start, one.Site.Literal.End, one.Text)
        {
            KeepsColumns = one.Site.Kind == SiteKind.Number,
        };

    private static bool IsFileFailure(Exception failure) => failure is IOException or UnauthorizedAccessException;

    private void Replace(List<(SourceFile File, string Text)> changes)
    {
        List<SourceFile> replaced = [];
        try
        {
            foreach (var (file, text) in changes)
            {
                file.Draft(text);
            }

            foreach (var (file, _) in changes)
            {
                TakeDraft(file);
                replaced.Add(file);
            }
        }
        catch (Exception failure) when (IsFileFailure(failure))
        {
            // First, since a full disk needs their room.
            foreach (var (file, _) in changes)
            {
                file.DropDraft();
            }

            var problem = $"cannot write the source: {failure.Message}";
            PutBack(replaced, problem);
            throw new InputException($"{problem} No file has changed.");
        }
    }

    /// <summary>One file that fails does not stop the others. <paramref name="why"/> begins the message.</summary>
    private void PutBack(IEnumerable<SourceFile> files, string why)
    {
        List<string> lines = [why];
        List<string> left = [];
        foreach (var file in files)
        {
            try
            {
                file.Draft(file.Text);
                TakeDraft(file);
            }
            catch (Exception failure) when (IsFileFailure(failure))
            {
                file.DropDraft();
                lines.Add($"cannot put {file.Name} back: {failure.Message}");
                left.Add(file.Name);
            }
        }

        if (left is not [])
        {
            lines.Add($"Only these files are left changed: {string.Join(", ", left)}");
            throw new SourceLeftChangedException(string.Join('\n', lines));
        }
    }
}
