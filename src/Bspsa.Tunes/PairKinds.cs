using Bspsa.Core.Experiments;
using Bspsa.Protocol;

namespace Bspsa.Tunes;

/// <summary>Reads the kind of a journalled pair.</summary>
internal static class PairKinds
{
    private const int Unrecorded = 0;

    // Version 0.3 played its showdown in this last share of the budget.
    private const double EarlierShowdownShare = 0.2;

    public static bool IsKnown(PairPlayed pair) => pair.Kind == Unrecorded || Enum.IsDefined((PairKind)pair.Kind);

    public static PairKind Of(PairPlayed pair, TuneSpec spec)
    {
        if (pair.Kind != Unrecorded)
        {
            return (PairKind)pair.Kind;
        }

        return WasShowdown(pair, spec) ? PairKind.Showdown : PairKind.Duel;
    }

    /// <summary>Version 0.3 recorded no kinds, so only its rule can tell which of its pairs were showdowns.</summary>
    private static bool WasShowdown(PairPlayed pair, TuneSpec spec)
    {
        bool isNearEnd = spec.Pairs - pair.Ticket < EarlierShowdownShare * spec.Pairs;
        if (!isNearEnd || spec.MethodName != "adaptive")
        {
            return false;
        }

        double[] startSide = (pair.Ticket % 2 == 0 ? pair.Minus : pair.Plus).ToArray();
        return spec.Parameters.Zip(startSide).All(one => IsAtStart(one.First, one.Second));
    }

    /// <summary>A choice went on with its own duels during a showdown.</summary>
    private static bool IsAtStart(ParameterSpec parameter, double value) =>
        parameter.Choices.Count > 0 || value == (parameter.IsFloat ? parameter.Start : Math.Round(parameter.Start));
}
