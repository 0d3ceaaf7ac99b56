namespace Bspsa.Core.Optimisation;

/// <summary>How the perturbation and SPSA's step shrink over N pairs. Each factor is 1 at the last pair.</summary>
internal static class Schedule
{
    private const double Alpha = 0.602;
    private const double Gamma = 0.101;
    private const double AOverN = 0.1;

    /// <summary>c_k / c_end = (N/k)^γ.</summary>
    public static double Perturbation(long k, long pairs) => Math.Pow((double)pairs / k, Gamma);

    /// <summary>a_k / a_end = ((A + N)/(A + k))^α, with A = N/10.</summary>
    public static double Step(long k, long pairs) => Math.Pow((1 + AOverN) * pairs / ((AOverN * pairs) + k), Alpha);
}
