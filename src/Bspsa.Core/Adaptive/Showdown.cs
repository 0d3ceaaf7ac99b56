using MathNet.Numerics.Distributions;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Values that soon reach their optima leave little proof that they moved for a reason. So a tune that is in doubt in
/// the last fifth of its budget plays its best values against its start, which settles it far sooner.
/// </summary>
internal readonly record struct Showdown(double Pairs, double Lead)
{
    private const double GainSd = 0.2; // In τ: what is expected beforehand is tens of Elo.

    public Showdown After(double lead) => new(Pairs + 1, Lead + lead);

    /// <summary>Of a gain against none, with a normal prior that is folded onto the gains.</summary>
    public double LogOdds(double tau)
    {
        double shrink = Math.Sqrt(1 + (Pairs * GainSd * GainSd));
        double z = Math.Max(Lead / tau * GainSd / shrink, -5);
        return (z * z / 2) + Math.Log(2 * Normal.CDF(0, 1, z) / shrink);
    }
}
