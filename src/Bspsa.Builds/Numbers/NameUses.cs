using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>Where the names of constants are used, since a constant is judged by the company that it keeps.</summary>
internal sealed class NameUses(SourceTree tree)
{
    /// <summary>Larger files hold data, and reading them would take most of the time.</summary>
    private const int LargestBytes = 150_000;

    /// <summary>A name's first uses show what it is. The limit keeps the work linear.</summary>
    private const int MostUses = 100;

    /// <summary>Other files may well have a shorter name for something else.</summary>
    private const int ShortestSharedName = 4;

    private readonly Dictionary<SourceFile, Outline> _outlines = [];
    private readonly Dictionary<Outline, Dictionary<string, List<int>>> _tokens = [];
    private readonly Dictionary<Dialect, ILookup<string, Outline>> _filesByWord = [];
    private readonly Dictionary<(Outline, int), List<Spot>> _uses = [];

    public Outline OutlineOf(SourceFile file)
    {
        if (!_outlines.TryGetValue(file, out var outline))
        {
            outline = new Outline(file);
            _outlines[file] = outline;
        }

        return outline;
    }

    /// <summary>A function's own variable is looked for in that function, and any other in the whole engine.</summary>
    public List<Spot> Of(Outline outline, Declared declared)
    {
        if (_uses.TryGetValue((outline, declared.Token), out var known))
        {
            return known;
        }

        var body = outline.Body(declared.Token);
        var found = In(outline, declared.Name, body ?? new Run(0, outline.Code.Count))
            .Where(use => use.Token != declared.Token);
        if (body is null && declared.Name.Length >= ShortestSharedName)
        {
            var others = FilesByWord(outline.File.Dialect)[declared.Name].Where(other => other != outline);
            found = found.Concat(others.SelectMany(other => In(other, declared.Name, new Run(0, other.Code.Count))));
        }

        List<Spot> uses = [.. found.Take(MostUses)];
        _uses[(outline, declared.Token)] = uses;
        return uses;
    }

    /// <summary>Whether the name stands in an index somewhere in a run of tokens.</summary>
    public bool IsIndexIn(Outline outline, string name, Run run) =>
        In(outline, name, run).Take(MostUses).Any(use => use.IsWithin(BracketKind.Index) || IsOffset(use));

    private static bool IsOffset(Spot use) => use.Before is "+" or "-" && use.Code[use.Token + 2].Code == "->";

    private IEnumerable<Spot> In(Outline outline, string name, Run run)
    {
        var tokens = TokensOf(outline).GetValueOrDefault(name, []);
        var found = tokens.BinarySearch(run.From);
        for (var i = found >= 0 ? found : ~found; i < tokens.Count && tokens[i] < run.To; i++)
        {
            yield return Spot.OfName(outline, tokens[i]);
        }
    }

    private Dictionary<string, List<int>> TokensOf(Outline outline)
    {
        if (!_tokens.TryGetValue(outline, out var tokens))
        {
            tokens = Enumerable.Range(0, outline.Code.Count).Where(token => outline.Code[token].IsWord)
                .GroupBy(token => outline.Code[token].Text).ToDictionary(word => word.Key, word => word.ToList());
            _tokens[outline] = tokens;
        }

        return tokens;
    }

    private ILookup<string, Outline> FilesByWord(Dialect dialect)
    {
        if (!_filesByWord.TryGetValue(dialect, out var files))
        {
            files = tree.Paths
                .Where(path => Dialect.Of(path) == dialect && tree.SizeOf(path) <= LargestBytes)
                .Where(path => !EngineFiles.IsAside(path))
                .Select(path => OutlineOf(tree.Read(path)))
                .SelectMany(outline => TokensOf(outline).Keys.Select(word => (Word: word, Outline: outline)))
                .ToLookup(one => one.Word, one => one.Outline);
            _filesByWord[dialect] = files;
        }

        return files;
    }
}
