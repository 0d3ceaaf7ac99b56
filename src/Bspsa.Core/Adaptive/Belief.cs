namespace Bspsa.Core.Adaptive;

/// <summary>Whether a parameter does anything. Its fields are saved in this order.</summary>
/// <param name="Chance">That it is live, which also depends on how many of the others are.</param>
/// <param name="LogOdds">Of its own games, against its doing nothing.</param>
internal readonly record struct Life(double Chance, double LogOdds)
{
    private const double SureChance = 0.95;

    /// <summary>Its own games show it, and not by the luck that one in a long list of dead ones would have.</summary>
    public bool IsSure => LogOdds > Odds.Matters && Chance > SureChance;
}

/// <summary>
/// The posterior of one parameter, as the last review left it. Its cubic allows for its being dead, and the curvature
/// and the optimum are those that it has if it is live. Its fields are saved in this order.
/// </summary>
/// <param name="Mean">Of its cubic, θ = (g, h, k).</param>
/// <param name="Covariance">Of the same.</param>
/// <param name="Curvature">E[h] over the grid, which is always positive.</param>
/// <param name="Optimum">The mean of the optimum's z, with the other parameters held.</param>
/// <param name="OptimumVariance">The variance of the same.</param>
/// <param name="PriorVariance">E[s₁²]: how far such a parameter's optimum usually is from its origin.</param>
/// <param name="Life">Whether it does anything.</param>
internal readonly record struct Belief(
    Cubic Mean,
    Matrix3 Covariance,
    double Curvature,
    double Optimum,
    double OptimumVariance,
    double PriorVariance,
    Life Life)
{
    /// <summary>E[h], allowing for its being dead.</summary>
    public double MeanCurvature => Life.Chance * Curvature;
}
