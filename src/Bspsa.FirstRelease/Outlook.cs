namespace Bspsa.FirstRelease;

/// <summary>What a review needs to know of the whole tune.</summary>
/// <param name="Scale">The size of a large loss, which the priors and the review's numbers are in units of.</param>
/// <param name="Tau">The standard deviation of a surprise. It is the scale too, unless the noise is very low.</param>
/// <param name="Horizon">How many more pairs to plan for.</param>
/// <param name="Parameters">How many parameters share each pair.</param>
internal readonly record struct Outlook(double Scale, double Tau, double Horizon, int Parameters)
{
    /// <summary>1/τ², in units of the scale.</summary>
    public double Precision => Scale * Scale / (Tau * Tau);
}
