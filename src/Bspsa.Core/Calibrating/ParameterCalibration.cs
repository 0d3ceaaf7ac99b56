using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;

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
    /// <summary>
    /// The paper's R for an SPSA tune of this many pairs. Its formula depends on the units, which suit an engine's
    /// integers; a float is taken in the units of the paper's simulator, where Δθ is 100.
    /// </summary>
    public double REnd(long pairs)
    {
        double scale = Suggested.IsInteger ? 1 : 100 / Defaults.S1(Suggested);
        return PaperFormulas.REnd(scale * Defaults.Sigma(Suggested), pairs, scale * Defaults.BspsaCEnd(Suggested));
    }
}
