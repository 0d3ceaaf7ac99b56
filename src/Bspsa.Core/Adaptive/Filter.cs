namespace Bspsa.Core.Adaptive;

/// <summary>The paper's Gaussian posterior, for one curvature and one width of the prior.</summary>
internal readonly record struct Filter(Cubic Mean, Square Covariance, double LogLikelihood)
{
    /// <summary>
    /// S⁻¹ = M + the prior's precision, and θ = prior + S (b − M prior). The unknowns are the slope and one other term,
    /// which are solved for one after the other.
    /// </summary>
    public static Filter Solve(in Evidence evidence, Cubic prior, double slopeSd, Cubic other, double otherSd)
    {
        var (rest, shared) = (evidence.B - (evidence.M * prior), evidence.M * other);
        double otherShrink = 1 + (otherSd * otherSd * Math.Max(shared.Dot(other), 0));
        double otherVariance = otherSd * otherSd / otherShrink;

        // As the slope rises, the other term gives way by as much as the games confuse the two.
        var slope = new Cubic(1, 0, 0) - (otherVariance * shared.G * other);
        double slopeShrink = 1 + (slopeSd * slopeSd * Math.Max(evidence.M.G.Dot(slope), 0));
        var covariance = (slopeSd * slopeSd / slopeShrink * slope).Outer(slope) + (otherVariance * other).Outer(other);
        var step = covariance * rest;
        double fit = prior.Dot(evidence.B + rest) + step.Dot(rest) - Math.Log(slopeShrink * otherShrink);
        return new(prior + step, covariance, fit / 2);
    }
}
