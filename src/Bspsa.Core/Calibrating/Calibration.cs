using Bspsa.Core.Adaptive;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Core.Statistics;

namespace Bspsa.Core.Calibrating;

/// <summary>
/// The paper's preliminary step: estimates Elo(100) and Δθ for all parameters at once. It is the adaptive method with
/// its duels aimed at the curvature, so it finds each parameter's scale and allows for saturation in the same way.
/// </summary>
/// <exception cref="InputException">A parameter or the budget cannot be used.</exception>
internal sealed class Calibration(IReadOnlyList<Parameter> parameters, long pairs, ulong seed) : IExperiment
{
    private readonly AdaptiveOptimiser _learner = Learner(new(parameters, Method.Adaptive, pairs, seed));

    public void Propose(long ticket, Span<double> plus, Span<double> minus) => _learner.Propose(ticket, plus, minus);

    public void Observe(long ticket, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w) =>
        _learner.Observe(ticket, plus, minus, w);

    public void Extend(long pairs) => _learner.Extend(pairs);

    public double[] Save() => StateWalk.Save(StateLayout.Calibration, _learner.Walk);

    public void Restore(ReadOnlySpan<double> state) => StateWalk.Restore(StateLayout.Calibration, _learner.Walk, state);

    /// <summary>In the order of the parameters.</summary>
    public IReadOnlyList<ParameterCalibration> Report() =>
        [.. parameters.Zip(_learner.Profiles, (parameter, profile) => Calibrate(parameter, profile.Belief))];

    private static AdaptiveOptimiser Learner(OptimiserSettings settings)
    {
        InputException.ThrowIfAny(Optimisers.Problems(settings));
        return new AdaptiveOptimiser(settings with { Edition = Edition.First }, seeksCurvature: true);
    }

    private static ParameterCalibration Calibrate(Parameter parameter, Belief belief)
    {
        double margin = EloScale.Z95 * belief.CurvatureSd;
        var elo100 = new Estimate(
            Elo100(belief.Curvature),
            margin > 0 ? Elo100(Math.Max(belief.Curvature, 0) + margin) : 0,
            Elo100(belief.Curvature - margin));
        var deltaTheta = Distance(parameter, belief);
        bool isConclusive = double.IsFinite(elo100.High);

        // Too large a σ costs a little noise, while too small a one stalls the tune.
        double range = parameter.Max - parameter.Min;
        double sigma = isConclusive ? elo100.Value : Math.Max(elo100.Low, Math.Min(1.5 * elo100.Value, range));
        return new ParameterCalibration(elo100, deltaTheta, isConclusive, parameter with
        {
            Sigma = sigma,
            S1 = Math.Min(double.Hypot(deltaTheta.Value, 2 * belief.Sd), range),
            CEnd = Math.Max(Math.Min(sigma / 3, range / 6), parameter.IsInteger ? 0.5 : 0),
        });
    }

    /// <summary>The d at which curvature · d² is 100 Elo.</summary>
    private static double Elo100(double curvature) =>
        curvature > 0 ? Math.Sqrt(100 * EloScale.Kappa / curvature) : double.PositiveInfinity;

    private static Estimate Distance(Parameter parameter, Belief belief)
    {
        double below = Math.Max(belief.Low, parameter.Min) - parameter.Start;
        double above = Math.Min(belief.High, parameter.Max) - parameter.Start;
        return new(
            Math.Abs(belief.Value - parameter.Start),
            Math.Max(Math.Max(below, -above), 0),
            Math.Max(-below, above));
    }
}
