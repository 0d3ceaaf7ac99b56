namespace Bspsa.Core.Adaptive;

/// <summary>The shares δ of a tune's parameters that may be dead: with g, h and k all 0.</summary>
internal static class DeadShares
{
    /// <summary>From a list that was chosen with care to one in which a needle is sought.</summary>
    public static readonly double[] Values = [0.05, 0.3, 0.65, 0.9, 0.98, 0.996];

    /// <summary>Equation 8's P(δ).</summary>
    public static readonly double[] Prior = [0.5, 0.3, 0.1, 0.06, 0.025, 0.015];

    public static int Count => Values.Length;
}
