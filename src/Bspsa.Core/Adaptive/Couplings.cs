using Bspsa.Core.Experiments;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// A term G z₁ z₂ in the loss shows in the surprise, as one parameter's difference times the other's jitter. It is only
/// reported and allowed for in intervals, since steering by it did worse than ignoring it.
/// </summary>
internal sealed class Couplings(int count)
{
    private const int Watched = 600; // It bounds the cost: every two of 35 parameters, or near neighbours among more.
    private const double RhoSd = 0.6; // Beforehand, a coupling has a ρ = G/√(h₁h₂) of about this size.

    private readonly (int I, int J, double Score, double Precision)[] _sums =
    [
        .. from i in Enumerable.Range(0, count)
           let neighbours = count * (count - 1) / 2 <= Watched ? count : Math.Max(Watched / count, 2)
           from j in Enumerable.Range(i + 1, Math.Min(neighbours, count - i - 1))
           select (i, j, 0.0, 0.0),
    ];

    /// <summary>G adds G (a₁d₂ + a₂d₁) to a pair, where a is a duel's midpoint and d its difference.</summary>
    public void Observe(ReadOnlySpan<(double A, Cubic V)> duels, double weight, double score)
    {
        foreach (ref var sum in _sums.AsSpan())
        {
            double x = (duels[sum.I].A * duels[sum.J].V.G) + (duels[sum.J].A * duels[sum.I].V.G);
            (sum.Score, sum.Precision) = (sum.Score + (score * x), sum.Precision + (weight * x * x));
        }
    }

    /// <summary>Where the games favour one. The likely case is a base and a slope, which are neighbours.</summary>
    public IEnumerable<(Coupling Coupling, double Probability)> Estimate(Axis[] axes) =>
        from sum in _sums
        let full = Math.Sqrt(axes[sum.I].Belief.Curvature * axes[sum.J].Belief.Curvature)
        let shrink = 1 + (sum.Precision * Math.Pow(RhoSd * full, 2))
        let rho = RhoSd * RhoSd * full * sum.Score / shrink
        let support = Math.Exp(rho * full * sum.Score / 2) / Math.Sqrt(shrink)
        where support > 1
        let odds = support * (sum.J == sum.I + 1 ? 0.5 : 0.05)
        select (new Coupling(sum.I, sum.J, Math.Clamp(rho, -1, 1)), 1 - (1 / (1 + odds)));

    public void Walk(StateWalk walk)
    {
        foreach (ref var sum in _sums.AsSpan())
        {
            walk.Visit(ref sum.Score).Visit(ref sum.Precision);
        }
    }
}
