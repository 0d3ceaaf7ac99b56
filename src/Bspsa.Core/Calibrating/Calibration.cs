using Bspsa.Core.Adaptive;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;

namespace Bspsa.Core.Calibrating;

/// <summary>
/// The paper's preliminary step: estimates Elo(100) and Δθ for all parameters at once. It is the adaptive method with
/// its duels aimed at the curvature, so it finds each parameter's scale and allows for saturation in the same way.
/// </summary>
/// <exception cref="InputException">A parameter or the budget cannot be used.</exception>
internal sealed class Calibration(IReadOnlyList<Parameter> parameters, long pairs, ulong seed) : IExperiment
{
    // The first pairs are read before anything is known of them, which lowers a curvature by about this share.
    private const double Misfit = 0.1;

    // A prior this wide, in curvatures squared, keeps a few pairs from giving any at all, and is soon outweighed.
    private const double RidgeVariance = 100;

    private readonly AdaptiveOptimiser _learner = Learner(new(parameters, Method.Adaptive, pairs, seed));

    public PairKind Propose(long ticket, Span<double> plus, Span<double> minus) =>
        _learner.Propose(ticket, plus, minus);

    public void Observe(long ticket, PairKind kind, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w) =>
        _learner.Observe(ticket, kind, plus, minus, w);

    public void Extend(long pairs) => _learner.Extend(pairs);

    public double[] Save() => StateWalk.Save(StateLayout.Calibration, _learner.Walk);

    public void Restore(ReadOnlySpan<double> state) => StateWalk.Restore(StateLayout.Calibration, _learner.Walk, state);

    /// <summary>In the order of the parameters.</summary>
    public IReadOnlyList<ParameterCalibration> Report() =>
        [.. _learner.Axes.Zip(_learner.Report().Parameters, Calibrate)];

    private static AdaptiveOptimiser Learner(OptimiserSettings settings)
    {
        InputException.ThrowIfAny(Optimisers.Problems(settings));
        return new AdaptiveOptimiser(settings, seeksCurvature: true);
    }

    /// <summary>The curvature is fitted by least squares, since the prior's is never zero.</summary>
    private static ParameterCalibration Calibrate(Axis axis, ParameterFinding finding)
    {
        var (m, b) = axis.Evidence.WithoutSlope();
        double precision = Math.Max(m.H.H, 0) + Math.Pow(axis.Belief.Curvature, -2) / RidgeVariance;
        double h = b.H / precision;
        double sd = double.Hypot(1 / Math.Sqrt(precision), Misfit * h);
        double perValue = 1 / (2 * axis.Coordinate.Unit * axis.Coordinate.Unit);
        return ParameterCalibration.Of(
            axis.Parameter, perValue * h, perValue * sd, finding.Optimum!.Value, finding.Sd!.Value);
    }
}
