using MathNet.Numerics.LinearAlgebra;

namespace Bspsa.Cluster.Tests.Support;

internal sealed record Prior(string Name, double Start, double S1, double Sigma);

/// <summary>BSPSA's posterior as one linear regression over all the pairs, sharing no code with the tuner.</summary>
internal static class Posterior
{
    /// <summary>From w ~ N(A·(θ − m), τ²), with A = (θ+ − θ−)/σ² and m = (θ+ + θ−)/2.</summary>
    public static (double Mean, double Sd)[] Of(Prior[] priors, IEnumerable<Pair> pairs, double tau)
    {
        Vector<double> Each(Func<Prior, double> value) => Vector<double>.Build.DenseOfEnumerable(priors.Select(value));
        var precision = Matrix<double>.Build.DenseOfDiagonalVector(Each(prior => Math.Pow(prior.S1, -2)));
        var information = precision * Each(prior => prior.Start);
        foreach (var pair in pairs)
        {
            var a = Each(prior => (pair.Plus[prior.Name] - pair.Minus[prior.Name]) / (prior.Sigma * prior.Sigma));
            var m = Each(prior => (pair.Plus[prior.Name] + pair.Minus[prior.Name]) / 2);
            precision += a.OuterProduct(a) / (tau * tau);
            information += a * (pair.W + (a * m)) / (tau * tau);
        }

        var covariance = precision.Inverse();
        return [.. (covariance * information).Zip(covariance.Diagonal().PointwiseSqrt())];
    }
}
