using System.Numerics.Tensors;
using Bspsa.Core.Experiments;

namespace Bspsa.Core.Adaptive;

/// <summary>Terms G z₁ z₂ in the loss. They only widen intervals: steering by them did worse than not.</summary>
internal sealed class Couplings((int I, int J)[] watched)
{
    private const int Watched = 600; // It bounds the cost: every two of 35 parameters, or near neighbours among more.
    private const double RhoSd = 0.6; // Beforehand, a coupling has a ρ = G/√(h₁h₂) of about this size.

    // The score and then the precision of each G.
    private readonly double[] _batch = new double[2 * watched.Length], _sums = new double[2 * watched.Length];

    public static Couplings Among(int count) => new([..
        from i in Enumerable.Range(0, count)
        let neighbours = count * (count - 1) / 2 <= Watched ? count : Math.Max(Watched / count, 2)
        from j in Enumerable.Range(i + 1, Math.Min(neighbours, count - i - 1))
        select (i, j)]);

    /// <summary>G adds G (a₁d₂ + a₂d₁) to a pair, where a is a duel's midpoint and d its difference.</summary>
    public void Observe(ReadOnlySpan<(double A, Cubic V)> duels, double slope, double surprise)
    {
        for (int k = 0; k < watched.Length; k++)
        {
            var (i, j) = watched[k];
            double x = (duels[i].A * duels[j].V.G) + (duels[j].A * duels[i].V.G);
            _batch[2 * k] += surprise * x;
            _batch[(2 * k) + 1] += slope * x * x;
        }
    }

    public void EndBatch(double weight)
    {
        TensorPrimitives.MultiplyAdd(_batch, weight, _sums, _sums);
        Array.Clear(_batch);
    }

    /// <summary>Where the games favour one. The likely case is a base and a slope, which are neighbours.</summary>
    public IEnumerable<(Coupling Coupling, double Probability)> Estimate(Axis[] axes) =>
        from two in watched.Select((two, k) => (two.I, two.J, Score: _sums[2 * k], Precision: _sums[(2 * k) + 1]))
        let full = Math.Sqrt(axes[two.I].Belief.Curvature * axes[two.J].Belief.Curvature)
        let shrink = 1 + (two.Precision * Math.Pow(RhoSd * full, 2))
        let rho = RhoSd * RhoSd * full * two.Score / shrink
        let support = Math.Exp(rho * full * two.Score / 2) / Math.Sqrt(shrink)
        where support > 1
        let odds = support * (two.J == two.I + 1 ? 0.5 : 0.05)
        select (new Coupling(two.I, two.J, Math.Clamp(rho, -1, 1)), 1 - (1 / (1 + odds)));

    public StateWalk Walk(StateWalk walk) => walk.Visit(_batch).Visit(_sums);
}
