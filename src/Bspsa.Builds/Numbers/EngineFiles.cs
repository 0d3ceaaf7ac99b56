using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>Tells by their paths which of a repository's files decide how its engine plays.</summary>
internal static class EngineFiles
{
    /// <summary>Tests, tools and other people's code.</summary>
    private static readonly Vocabulary Asides = new(
        "test tests testing bench benches benchmark benchmarks tool tools script scripts example examples doc docs "
        + "thirdparty 3rdparty external extern vendor deps modules fathom pyrrhic syzygy tbprobe tablebase tablebases "
        + "incbin tuner texel datagen train trainer training dev");

    /// <summary>A network's arithmetic, and what only serves a search.</summary>
    private static readonly Vocabulary Machinery = new(
        "nnue nn net network networks accumulator simd layers uci perft book result results stack limits info "
        + "gen console");

    /// <summary>Best first.</summary>
    private static readonly Vocabulary[] Subjects =
    [
        new("search searcher negamax alphabeta pvs"),
        new("params parameters tunable tunables"),
        new("qsearch quiescence pruning reductions lmr aspiration window history movepick movepicker picker "
            + "ordering scorer"),
        new("eval evaluate evaluation evaluator hce"),
    ];

    private static readonly Vocabulary Configurations = new("config configuration settings");

    private static readonly Vocabulary Weights = new(
        "value values bonus bonuses penalty penalties weight weights pst psqt material mobility");

    public static bool IsAside(string path) => Asides.IsIn(path);

    /// <summary>Whether a file's name says that it holds a search, an evaluation or their parameters.</summary>
    public static bool IsSubject(string name) => Array.Exists(Subjects, subject => subject.IsIn(name));

    /// <summary>Whether a number's name says that it is part of an evaluation, in whatever file it stands.</summary>
    public static bool IsWeight(string name) => Weights.IsIn(name);

    /// <summary>The engine's own source, as far as it can be tuned. Its numbers have not been looked at.</summary>
    public static List<string> Own(SourceTree tree, string folder)
    {
        var prefix = PrefixOf(folder);
        var own = tree.Paths.Where(path => path.StartsWith(prefix, StringComparison.Ordinal))
            .Where(path => !IsAside(path[prefix.Length..]) && !Machinery.IsIn(path[prefix.Length..]))
            .Where(path => tree.WhyUnreadable(path) is null).ToList();

        // An engine in another language keeps its tools in scripts.
        if (!own.TrueForAll(IsScript))
        {
            own.RemoveAll(IsScript);
        }

        return own.FindAll(path => SelectedFiles.WhyUnusable(tree, path) is null);
    }

    /// <summary>Those of its <paramref name="own"/> files that search or evaluate, best first.</summary>
    public static List<string> Ranked(SourceTree tree, string folder, List<string> own)
    {
        var hasSearchFile = own.Exists(path => Subjects[0].IsIn(Path.GetFileName(path)));
        return [.. own.Select(path => (Path: path, Rank: RankOf(tree, path, PrefixOf(folder), hasSearchFile)))
            .Where(file => file.Rank >= 0)
            .OrderBy(file => file.Rank).Select(file => file.Path)];
    }

    private static string PrefixOf(string folder) => folder == "" ? "" : $"{folder.TrimEnd('/')}/";

    /// <summary>−1 for a file that is about something else.</summary>
    private static int RankOf(SourceTree tree, string path, string prefix, bool hasSearchFile)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        var rank = Array.FindIndex(Subjects, subject => subject.IsIn(name));
        if (rank >= 0)
        {
            return rank;
        }

        // A small engine is one file, under its own name, and a large one has a folder for its search.
        var text = tree.Read(path).Text;
        var hasMargins = Mentions(text, "margin") || Mentions(text, "futility");
        var hasSearch = Mentions(text, "depth") && (Mentions(text, "quiesc") || Mentions(text, "qsearch"));
        var isInSearchFolder = Subjects[0].IsIn(Path.GetDirectoryName(path[prefix.Length..]) ?? "");
        if (Configurations.IsIn(name))
        {
            return hasMargins ? 1 : -1;
        }

        return (hasSearch && !hasSearchFile) || (isInSearchFolder && hasMargins) ? Subjects.Length : -1;
    }

    private static bool IsScript(string path) => Dialect.Of(path) is { IsScript: true };

    private static bool Mentions(string text, string word) => text.Contains(word, StringComparison.OrdinalIgnoreCase);
}
