namespace Bspsa.Core.Adaptive;

/// <summary>The posterior of one parameter, as the last review left it. Its fields are saved in this order.</summary>
/// <param name="Mean">Of its cubic, θ = (g, h, k).</param>
/// <param name="Covariance">Of the same.</param>
/// <param name="Curvature">E[h] over the grid, which is always positive.</param>
/// <param name="Optimum">The mean of the optimum's z, with the other parameters held.</param>
/// <param name="OptimumVariance">The variance of the same.</param>
/// <param name="PriorVariance">E[s₁²]: how far such a parameter's optimum usually is from its origin.</param>
/// <param name="LogOdds">Of its games, against its doing nothing.</param>
internal readonly record struct Belief(
    Cubic Mean,
    Matrix3 Covariance,
    double Curvature,
    double Optimum,
    double OptimumVariance,
    double PriorVariance,
    double LogOdds);
