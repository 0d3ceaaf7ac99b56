using Bspsa.Core;
using Bspsa.Matches.Uci;

namespace Bspsa.Planning.Engines;

/// <summary>
/// Names an engine that ignores the limit of its searches, whose games would otherwise pass for hangs.
/// </summary>
internal static class LimitCheck
{
    /// <summary>Returns notes on the limits that it ignores, if something else ends its searches.</summary>
    /// <exception cref="InputException">Nothing does.</exception>
    public static List<string> Run(Contender one, string side, CancellationToken cancellation)
    {
        var (limit, probe) = (one.Rules.Limit, one.Probe(cancellation));
        (string Word, LimitUse Use)[] tried =
        [
            .. limit.Nodes is null ? [] : new[] { ("nodes", probe.Nodes()) },
            .. limit.Depth is null ? [] : new[] { ("depth", probe.Depth()) },
        ];
        var ignored = tried.Where(each => each.Use != LimitUse.Obeys).Select(each => $"`go {each.Word}`").ToList();
        var news = $"{side}, {one.Engine.Name}, ignores {string.Join(" and ", ignored)}";
        var other = limit is { Nodes: null } ? ", or --nodes" : limit is { Depth: null } ? ", or --depth" : "";
        return ignored is [] ? []
            : limit.IsTimed || tried.Any(each => each.Use != LimitUse.NeverEnds)
                ? [$"{news}, so its searches are not as long as was asked"]
                : throw new InputException($"{news}, and searches on. Give it a clock, such as --tc 8+0.08{other}");
    }

    /// <exception cref="InputException">It cannot do the fixed searches, which go to a depth.</exception>
    public static void RequireDepth(Contender one, CancellationToken cancellation)
    {
        if (one.Probe(cancellation).Depth() == LimitUse.NeverEnds)
        {
            throw new InputException($"{one.Engine.Name} ignores `go depth`, which the fixed searches need");
        }
    }
}
