namespace Bspsa.Core.Adaptive;

/// <summary>Equation 3: how a pair's result depends on D, the minus side's loss less the plus side's.</summary>
internal static class ResultModel
{
    // A result that was all but known still counts a little, in case the model is wrong.
    private const double LeastSlope = 0.1;

    /// <summary>E[w] = 2 tanh(D/2).</summary>
    public static double Expected(double difference) => 2 * Math.Tanh(difference / 2);

    /// <summary>s = dE[w]/dD, which is also how the variance of w falls as a pair grows lopsided.</summary>
    public static double Slope(double expected) => Math.Max(1 - (expected * expected / 4), LeastSlope);
}
