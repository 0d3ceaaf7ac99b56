using System.Numerics.Tensors;

namespace Bspsa.Core;

/// <summary>What a review needs to know of the whole tune.</summary>
/// <param name="Tau">The standard deviation of a surprise.</param>
/// <param name="Horizon">How many more pairs to plan for.</param>
/// <param name="Parameters">How many parameters share each pair.</param>
internal readonly record struct Outlook(double Tau, double Horizon, int Parameters);

/// <summary>
/// Chooses a parameter's duels, which take the place of ±c. Each in turn is the one that would, over its share of the
/// pairs to come, remove the most variance from f(x) − f(best) at two targets x, for the harm that it does.
/// </summary>
internal sealed class DuelPlanner
{
    private const double NoisePrice = 0.25;
    private const double SaturationPrice = 0.15;

    // Parameters act independently only near the optimum, so both sides should stay within some hundreds of Elo of it.
    private const double HandicapPrice = 0.09;

    private readonly Table<double> _worth = new(Lattice.Capacity, Lattice.Capacity);
    private readonly double[] _below = new double[Lattice.Capacity];
    private readonly double[] _above = new double[Lattice.Capacity];

    /// <summary>Uses up the curves' covariance.</summary>
    public void Plan(Profile profile, Lattice lattice, Curves curves, (int Below, int Best, int Above) targets, Outlook outlook)
    {
        SetWorth(curves, targets.Best, outlook);
        double noise = Profile.Duels / outlook.Horizon;
        for (int duel = 0; duel < Profile.Duels; duel++)
        {
            SetSlope(lattice, curves, targets.Below, targets.Best, _below);
            SetSlope(lattice, curves, targets.Above, targets.Best, _above);
            var (a, b) = Best(curves, noise);
            (profile.Sides[2 * duel], profile.Sides[(2 * duel) + 1]) = (lattice.Points[a], lattice.Points[b]);
            Suppose(curves, a, b, noise);
        }
    }

    /// <summary>Each point's covariance with the slope from the best point to a target.</summary>
    private static void SetSlope(Lattice lattice, Curves curves, int target, int best, Span<double> slope)
    {
        TensorPrimitives.Subtract(curves.Covariance[target], curves.Covariance[best], slope);
        TensorPrimitives.Divide(slope, target == best ? 1 : lattice.Points[target] - lattice.Points[best], slope);
    }

    /// <summary>An uncertain result is noise to the other parameters, and a lopsided one saturates w.</summary>
    private void SetWorth(Curves curves, int best, Outlook outlook)
    {
        var mean = curves.Mean;
        for (int a = 0; a < mean.Length; a++)
        {
            for (int b = a + 1; b < mean.Length; b++)
            {
                double edge = outlook.Tau * (mean[a] - mean[b]);
                double handicap = outlook.Tau * (((mean[a] + mean[b]) / 2) - mean[best]);
                double harm = (NoisePrice * curves.Variance(a, b)) + (SaturationPrice * edge * edge)
                    + (HandicapPrice * handicap);
                double price = 1 + (outlook.Parameters * harm);
                _worth[a, b] = 1 / (price * price);
            }
        }
    }

    private (int A, int B) Best(Curves curves, double noise)
    {
        int points = curves.Mean.Length;
        (int A, int B, double Benefit) best = (0, points - 1, 0);
        for (int a = 0; a < points; a++)
        {
            for (int b = a + 1; b < points; b++)
            {
                double below = _below[a] - _below[b];
                double above = _above[a] - _above[b];
                double benefit = _worth[a, b] * ((below * below) + (above * above)) / (curves.Variance(a, b) + noise);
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
