using System.Numerics.Tensors;

namespace Bspsa.FirstRelease;

/// <summary>
/// Chooses a parameter's duels, which take the place of ±c. Each in turn is the one that would, over its share of the
/// pairs to come, remove the most variance from f(x) − f(best) at two targets x, for the harm that it does.
/// </summary>
internal sealed class DuelPlanner
{
    // An uncertain result is noise to the other parameters, and a lopsided one saturates w.
    private const double NoisePrice = 0.25;
    private const double SaturationPrice = 0.15;

    // Parameters act independently only near the optimum, so both sides should stay near it,
    private const double HandicapPrice = 0.09;

    // and duels that are off centre on the whole would shift the optimum of a coupled parameter.
    private const double OffsetPrice = 0.15;

    private readonly Table<double> _worth = new(Lattice.Capacity, Lattice.Capacity);
    private readonly double[] _below = new double[Lattice.Capacity];
    private readonly double[] _above = new double[Lattice.Capacity];

    /// <summary>Uses up the curves' covariance.</summary>
    public void Plan(
        Profile profile, Lattice lattice, Curves curves, (int Below, int Best, int Above) targets, Outlook outlook)
    {
        SetWorth(curves, outlook);
        double noise = Profile.Duels / (outlook.Horizon * outlook.Precision);
        double centre = profile.Belief.Value;
        for (int duel = 0; duel < Profile.Duels; duel++)
        {
            SetSlope(lattice, curves, targets.Below, targets.Best, _below);
            SetSlope(lattice, curves, targets.Above, targets.Best, _above);
            var (a, b) = Best(lattice, curves, noise, centre, Profile.Duels * profile.Spread);
            centre -= ((lattice.Points[a] + lattice.Points[b]) / 2) - profile.Belief.Value;
            profile.Sides[2 * duel] = lattice.Points[a];
            profile.Sides[(2 * duel) + 1] = lattice.Points[b];
            Suppose(curves, a, b, noise);
        }
    }

    /// <summary>Each point's covariance with the slope from the best point to a target.</summary>
    private static void SetSlope(Lattice lattice, Curves curves, int target, int best, Span<double> slope)
    {
        TensorPrimitives.Subtract(curves.Covariance[target], curves.Covariance[best], slope);
        TensorPrimitives.Divide(slope, target == best ? 1 : lattice.Points[target] - lattice.Points[best], slope);
    }

    /// <summary>The share of each duel's benefit that is left after the harm to the other parameters.</summary>
    private void SetWorth(Curves curves, Outlook outlook)
    {
        var mean = curves.Mean;
        double least = TensorPrimitives.Min(mean);
        for (int a = 0; a < mean.Length; a++)
        {
            for (int b = a + 1; b < mean.Length; b++)
            {
                double edge = outlook.Scale * (mean[a] - mean[b]);
                double handicap = outlook.Scale * (((mean[a] + mean[b]) / 2) - least);
                double harm = (NoisePrice * outlook.Precision * curves.Variance(a, b)) + (SaturationPrice * edge * edge)
                    + (HandicapPrice * handicap);
                double price = 1 + (outlook.Parameters * harm);
                _worth[a, b] = 1 / (price * price);
            }
        }
    }

    private (int A, int B) Best(Lattice lattice, Curves curves, double noise, double centre, double slack)
    {
        var (first, last) = lattice.Trusted;
        (int A, int B, double Benefit) best = (first, last, 0);
        for (int a = first; a < last; a++)
        {
            for (int b = a + 1; b <= last; b++)
            {
                double below = _below[a] - _below[b];
                double above = _above[a] - _above[b];
                double benefit = _worth[a, b] * ((below * below) + (above * above)) / (curves.Variance(a, b) + noise);
                double offset = (((lattice.Points[a] + lattice.Points[b]) / 2) - centre) / slack;
                benefit /= 1 + (OffsetPrice * offset * offset);
                if (benefit > best.Benefit)
                {
                    best = (a, b, benefit);
                }
            }
        }

        return (best.A, best.B);
    }

    /// <summary>Shrinks the covariance as the duel's results would.</summary>
    private void Suppose(Curves curves, int a, int b, double noise)
    {
        var shared = _below;
        double variance = curves.Variance(a, b) + noise;
        TensorPrimitives.Subtract(curves.Covariance[a], curves.Covariance[b], shared);
        for (int i = 0; i < curves.Mean.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(shared, -shared[i] / variance, curves.Covariance[i], curves.Covariance[i]);
        }
    }
}
