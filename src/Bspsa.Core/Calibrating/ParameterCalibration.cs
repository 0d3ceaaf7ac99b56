using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Core.Statistics;

namespace Bspsa.Core.Calibrating;

/// <summary>What a calibration found for one parameter.</summary>
/// <param name="Elo100">
/// The distance from the optimum that costs 100 Elo, if the loss is a parabola. The upper end is infinite while the
/// games allow that the parameter does nothing; so is the value, if they suggest it.
/// </param>
/// <param name="DeltaTheta">The distance from the start to the optimum.</param>
/// <param name="IsConclusive">False when the games were too few to tell.</param>
/// <param name="Suggested">The parameter with a c_end, s1 and sigma that are safe to tune from in either case.</param>
internal sealed record ParameterCalibration(
    Estimate Elo100,
    Estimate DeltaTheta,
    bool IsConclusive,
    Parameter Suggested)
{
    private const double EloOfSigma = 100;

    // Too large a σ costs a little noise, while too small a one stalls the tune. So one that is in doubt is raised.
    private const double DoubtfulSigmaMargin = 1.5;

    // s₁ allows for so many standard deviations of the optimum.
    private const double OptimumMargin = 2;

    // c_end is the lesser of the two that these give.
    private const double SigmaOverCEnd = 3;
    private const double RangeOverCEnd = 6;

    private const double DeltaThetaOfPaper = 100;

    /// <summary>From a loss of curvature · d², and where its optimum is.</summary>
    public static ParameterCalibration Of(
        Parameter parameter, double curvature, double curvatureSd, Estimate optimum, double optimumSd)
    {
        double margin = EloScale.Z95 * curvatureSd;
        var elo100 = new Estimate(
            Costing100(curvature),
            margin > 0 ? Costing100(Math.Max(curvature, 0) + margin) : 0,
            Costing100(curvature - margin));
        double below = optimum.Low - parameter.Start;
        double above = optimum.High - parameter.Start;
        var deltaTheta = new Estimate(
            Math.Abs(optimum.Value - parameter.Start), Math.Max(Math.Max(below, -above), 0), Math.Max(-below, above));
        bool isConclusive = double.IsFinite(elo100.High);

        double range = parameter.Max - parameter.Min;
        double doubtfulSigma = Math.Max(elo100.Low, Math.Min(DoubtfulSigmaMargin * elo100.Value, range));
        double sigma = isConclusive ? elo100.Value : doubtfulSigma;
        return new ParameterCalibration(elo100, deltaTheta, isConclusive, parameter with
        {
            Sigma = sigma,
            S1 = Math.Min(double.Hypot(deltaTheta.Value, OptimumMargin * optimumSd), range),
            CEnd = Math.Max(Math.Min(sigma / SigmaOverCEnd, range / RangeOverCEnd), Domain.LeastC(parameter)),
        });
    }

    /// <summary>
    /// The paper's R for an SPSA tune of this many pairs. Its formula depends on the units, which suit an engine's
    /// integers; a float is taken in the units of the paper's simulator, where Δθ is 100.
    /// </summary>
    public double REnd(long pairs)
    {
        double scale = Suggested.IsInteger ? 1 : DeltaThetaOfPaper / Defaults.S1(Suggested);
        return PaperFormulas.REnd(scale * Defaults.Sigma(Suggested), pairs, scale * Defaults.BspsaCEnd(Suggested));
    }

    private static double Costing100(double curvature) =>
        curvature > 0 ? Math.Sqrt(EloOfSigma * EloScale.Kappa / curvature) : double.PositiveInfinity;
}
