namespace Bspsa.Core.Adaptive;

/// <summary>The paper's Gaussian posterior of a cubic, given one cell's curvature and width.</summary>
internal readonly record struct CellPosterior(Cubic Mean, Matrix3 Covariance, double LogLikelihood)
{
    /// <summary>
    /// Equation 7: S⁻¹ = S₀⁻¹ + M, and θ = θ₀ + S (b − M θ₀). The unknowns are the slope and one other term, which are
    /// solved for one after the other.
    /// </summary>
    public static CellPosterior Solve(in Evidence evidence, Cubic prior, double slopeSd, Cubic other, double otherSd)
    {
        // The other term, were the slope known. A shrinkage is the prior's variance over the posterior's.
        var otherColumn = evidence.M * other;
        double otherShrinkage = 1 + (otherSd * otherSd * Math.Max(otherColumn.Dot(other), 0));
        double otherVariance = otherSd * otherSd / otherShrinkage;

        // As the slope rises, the other term gives way by as much as the games confuse the two.
        var slope = Cubic.OnlyG - (otherVariance * otherColumn.G * other);
        double slopeShrinkage = 1 + (slopeSd * slopeSd * Math.Max(evidence.M.G.Dot(slope), 0));
        double slopeVariance = slopeSd * slopeSd / slopeShrinkage;

        var covariance = (slopeVariance * slope).Outer(slope) + (otherVariance * other).Outer(other);
        var unexplained = evidence.B - (evidence.M * prior);
        var step = covariance * unexplained;

        // The likelihood is the prior's fit, with what the step adds to it, less the price of being free to step.
        double fit = prior.Dot(evidence.B + unexplained) + step.Dot(unexplained);
        double price = Math.Log(slopeShrinkage * otherShrinkage);
        return new CellPosterior(prior + step, covariance, (fit - price) / 2);
    }
}
