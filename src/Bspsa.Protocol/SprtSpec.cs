using Bspsa.Core.Statistics;

namespace Bspsa.Protocol;

internal sealed partial class SprtSpec
{
    public static SprtSpec Of(SprtBounds bounds) => new()
    {
        Elo0 = bounds.Elo0,
        Elo1 = bounds.Elo1,
        PassLimit = bounds.PassLimit == SprtBounds.LlrLimit ? 0 : bounds.PassLimit,
    };

    public SprtBounds ToBounds() => new(Elo0, Elo1) { PassLimit = PassLimit > 0 ? PassLimit : SprtBounds.LlrLimit };
}
