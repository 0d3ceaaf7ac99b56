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
        var limit = one.Rules.Limit;
        var probe = one.Probe(cancellation);
        var uses = new Dictionary<string, LimitUse>();
        if (limit.Nodes is not null)
        {
            uses["nodes"] = probe.Nodes();
        }

        if (limit.Depth is not null)
        {
            uses["depth"] = probe.Depth();
        }

        var ignored = uses.Where(use => use.Value != LimitUse.Obeys).Select(use => $"`go {use.Key}`").ToList();
        if (ignored is [])
        {
            return [];
        }

        var news = $"{side}, {one.Engine.Name}, ignores {string.Join(" and ", ignored)}";
        if (limit.IsTimed || uses.Values.Any(use => use != LimitUse.NeverEnds))
        {
            return [$"{news}, so its searches are not as long as was asked"];
        }

        var otherLimit = limit switch
        {
            { Nodes: null } => ", or --nodes",
            { Depth: null } => ", or --depth",
            _ => "",
        };
        throw new InputException($"{news}, and searches on. Give it a clock, such as --tc 8+0.08{otherLimit}");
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
