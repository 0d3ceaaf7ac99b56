using System.Numerics.Tensors;
using Bspsa.Core.Experiments;

namespace Bspsa.Core.Optimisation;

/// <summary>The diagonal of the exact update, for a prior with no correlations: O(n).</summary>
internal sealed class DiagonalCovariance(IReadOnlyList<double> variances) : ICovariance
{
    private readonly double[] _variances = [.. variances];
    private readonly double[] _shrinkage = new double[variances.Count];

    public void Update(ReadOnlySpan<double> a, double tauSquared, Span<double> gain)
    {
        // gain = s²A / (τ² + Σ s²A²), and s² ← s² − gain · s²A.
        TensorPrimitives.Multiply(_variances, a, _shrinkage);
        TensorPrimitives.Multiply(_shrinkage, 1 / (tauSquared + TensorPrimitives.Dot(a, _shrinkage)), gain);
        TensorPrimitives.Multiply(_shrinkage, gain, _shrinkage);
        TensorPrimitives.Subtract(_variances, _shrinkage, _variances);

        // Rounding could take a variance below zero when one pair is all but noiseless.
        TensorPrimitives.Abs(_variances, _variances);
    }

    public double[] Variances() => [.. _variances];

    public void Walk(StateWalk walk) => walk.Visit(_variances);
}
