using Bspsa.Core.Experiments;

namespace Bspsa.Core.Optimisation;

/// <summary>S, the covariance of a Gaussian posterior.</summary>
internal interface ICovariance
{
    /// <summary>S⁻¹ ← S⁻¹ + A Aᵀ/τ². Writes the gain, the new S A/τ²: the mean's step for a surprise of 1.</summary>
    void Update(ReadOnlySpan<double> a, double tauSquared, Span<double> gain);

    /// <summary>The diagonal of S.</summary>
    double[] Variances();

    void Walk(StateWalk walk);
}
