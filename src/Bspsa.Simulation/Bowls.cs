using System.Numerics.Tensors;
using Bspsa.Core;
using MathNet.Numerics.RootFinding;

namespace Bspsa.Simulation;

/// <summary>Random optima μ, weights h and skews s for parameters that range over [0, 1] and start at 0.5.</summary>
internal sealed class Bowls
{
    private const double Start = 0.5;

    private readonly double[] _inverseSkewSquared;
    private readonly double[] _distances;
    private readonly double[] _losses;

    public Bowls(Survey survey, double offset, double deadShare = 0)
    {
        H = survey.ForEach(() => survey.Uniform() < deadShare ? 0 : Math.Exp(1.5 * survey.Normal()));
        if (!H.Any(h => h > 0))
        {
            H[0] = 1;
        }

        Mu = survey.ForEach(() => Math.Clamp(Start + (offset * survey.Normal()), 0.05, 0.95));
        Skew = survey.ForEach(() => 3 * survey.Normal());
        _inverseSkewSquared = [.. Skew.Select(s => 1 / (s * s))];
        _distances = new double[survey.Dimensions];
        _losses = new double[survey.Dimensions];
    }

    public double[] H { get; }

    public double[] Mu { get; }

    public double[] Skew { get; }

    /// <summary>l = h (eᵗ − 1 − t)/s², with t = s (x − μ), for each parameter. The next call overwrites it.</summary>
    public Span<double> Losses(ReadOnlySpan<double> x)
    {
        TensorPrimitives.Subtract(x, Mu, _distances);
        TensorPrimitives.Multiply(_distances, Skew, _distances);
        TensorPrimitives.Exp(_distances, _losses);
        TensorPrimitives.Subtract(_losses, 1, _losses);
        TensorPrimitives.Subtract(_losses, _distances, _losses);
        TensorPrimitives.Abs(_losses, _losses);
        TensorPrimitives.Multiply(_losses, _inverseSkewSquared, _losses);
        TensorPrimitives.Multiply(_losses, H, _losses);
        return _losses;
    }

    public double Total(ReadOnlySpan<double> x) => TensorPrimitives.Sum<double>(Losses(x));

    /// <summary>Σ h · shape(x − μ, s): another shape on the same optima and weights.</summary>
    public Func<ReadOnlySpan<double>, double> Shaped(Func<double, double, double> shape) => x =>
    {
        double total = 0;
        for (int i = 0; i < H.Length; i++)
        {
            total += H[i] * shape(x[i] - Mu[i], Skew[i]);
        }

        return total;
    };

    /// <summary>Scales every h so that the start loses <paramref name="startLoss"/>.</summary>
    public Landscape Scaled(double startLoss, Func<ReadOnlySpan<double>, double> loss)
    {
        double[] unscaled = [.. H];
        double[] start = [.. H.Select(_ => Start)];
        void Scale(double logScale) => TensorPrimitives.Multiply(unscaled, Math.Exp(logScale), H);
        double Excess(double logScale)
        {
            Scale(logScale);
            return loss(start) - startLoss;
        }

        // A start that already lies on a flat bottom loses nothing at any scale.
        bool isFound = Bisection.TryFindRoot(
            Excess, lowerBound: -30, upperBound: 30, accuracy: 1e-10, maxIterations: 100, out double root);
        Scale(isFound ? root : Math.Log(startLoss));
        return new Landscape(
            [.. H.Select((_, i) => new Parameter($"x{i + 1}", Start, 0, 1) { IsInteger = false })],
            [.. H.Select((h, i) => h > 0 ? Mu[i] : (double?)null)],
            loss);
    }
}
