using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace Bspsa.Builds.Numbers;

/// <summary>Words that engines put in their names for one kind of thing, in any case and style.</summary>
internal sealed partial class Vocabulary(string words)
{
    public static readonly Vocabulary ChessRules = new(
        "fifty rule50 rule halfmove halfmoves fullmove fullmoves hmc hmvc fmr mr50 repetition repetitions reps "
        + "reversible r50 r50c");

    public static readonly Vocabulary Board = new(
        "sq sqr square squares rank ranks file files row col column from to src dst dest ep passant castle castling "
        + "north south east west dir direction piece pc pt type kind color colour side stm promo promotion");

    public static readonly Vocabulary Codes = new(
        "flag flags stage state mode code id version seed key mask bit bits shift age generation magic port");

    public static readonly Vocabulary Sizes = new(
        "size sizes len length capacity bytes kb mb nb index idx indices bucket buckets entries slots align "
        + "alignment hidden inputs outputs neurons features layers qa qb quant quantization quantisation grain");

    public static readonly Vocabulary Sentinels = new(
        "mate mated checkmate inf infinite infinity none invalid unknown undefined victory win loss tb sentinel");

    public static readonly Vocabulary Settings = new(
        "hash threads multipv overhead elo skill option options uci buffer timeout interval delay latency level");

    public static readonly Vocabulary Clocks = new(
        "time elapsed clock ms millis milliseconds seconds secs now nodes nps duration");

    public static readonly Vocabulary Output = new(
        "print printf println fprintf sprintf snprintf eprintln puts cout cerr write writeln format fmt echo display "
        + "logger console report debug trace dbg panic assert string str");

    public static readonly Vocabulary Memory = new(
        "memset memcpy memmove malloc calloc realloc alloc allocate sizeof alignas aligned resize reserve capacity "
        + "sleep range take skip nth substr substring slice chunks exit attribute");

    /// <summary>Functions whose work is no part of how well the engine plays.</summary>
    public static readonly Vocabulary Chores = new(
        "uci perft bench benchmark test tests parse fen usage zobrist rand random prng magic magics syzygy tablebase "
        + "tb tbs skill wdl datagen hashfull cuckoo render nps spsa normalize normalise normalization normalized");

    public static readonly Vocabulary Stacks = new("ss stack ply plies height ptr sp i j");

    public static readonly Vocabulary Depths = new("depth d");

    public static readonly Vocabulary Bounds = new("min max imin imax clamp iclamp mini maxi");

    public static readonly Vocabulary Worths = new(
        "value values val score scores margin margins bonus bonuses penalty penalties weight weights mg eg tempo");

    public static readonly Vocabulary Colours = new("white black w b");

    /// <summary>What the numbers that authors tune most are about.</summary>
    public static readonly Vocabulary Heuristics = new(
        "margin futility razor razoring rfp nmp lmr lmp fp see probcut singular reduction r history hist bonus malus "
        + "aspiration asp window delta eval alpha beta improving");

    /// <summary>More names than an engine has. A server that reads many engines starts again at this many.</summary>
    private const int MostKnownNames = 50_000;

    /// <summary>Each rule asks about the same few names, and splitting them would take most of the time.</summary>
    private static readonly ConcurrentDictionary<string, List<string>> KnownParts = [];

    private readonly HashSet<string> _words = [.. words.Split(' ')];

    /// <summary><c>maxLMRDepth_2</c> is max, lmr, depth and 2. Digits stay with the letters before them.</summary>
    public static List<string> Parts(string name)
    {
        if (KnownParts.TryGetValue(name, out var known))
        {
            return known;
        }

        if (KnownParts.Count >= MostKnownNames)
        {
            KnownParts.Clear();
        }

        List<string> parts = [];
        foreach (var part in Part().EnumerateMatches(name))
        {
            parts.Add(name.Substring(part.Index, part.Length).ToLowerInvariant());
        }

        KnownParts[name] = parts;
        return parts;
    }

    public bool Has(string part) => _words.Contains(part);

    /// <summary>Two parts may make one word, as in <c>halfMove</c>.</summary>
    public bool IsIn(string name)
    {
        var previous = "";
        foreach (var part in Parts(name))
        {
            if (Has(part) || (previous != "" && Has(previous + part)))
            {
                return true;
            }

            previous = part;
        }

        return false;
    }

    /// <summary>The last part decides: a <c>pieceValue</c> is no piece, but <c>rank_of</c> gives a rank.</summary>
    public bool Ends(string name) => Parts(name) switch
    {
        [.., var noun, "of"] => Has(noun),
        [.., var last] => Has(last),
        _ => false,
    };

    [GeneratedRegex("([A-Z]+(?![a-z])|[A-Z]?[a-z]+)[0-9]*|[0-9]+")]
    private static partial Regex Part();
}
