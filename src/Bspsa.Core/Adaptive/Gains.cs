using Bspsa.Core.Experiments;
using static Bspsa.Core.Statistics.EloScale;

namespace Bspsa.Core.Adaptive;

/// <summary>What moving the parameters is worth, in Elo.</summary>
internal static class Gains
{
    // Real losses are parabolas out to here, and straight beyond.
    private const double Bend = 0.15;

    // A margin on each reading of the gain, for the error that the parameters share.
    private const double ParabolaMargin = 0.85;
    private const double StraightMargin = 1.5;

    /// <summary>A difference of losses in Elo, with its 95% interval.</summary>
    public static Estimate Elo(double mean, double sd) =>
        new(mean / Kappa, (mean - (Z95 * sd)) / Kappa, (mean + (Z95 * sd)) / Kappa);

    /// <summary>
    /// Equation 13, for a move of each parameter from its start to its value. A wide duel sees a loss that has
    /// straightened, so the cubic is flatter than the truth. The interval spans the parabola and the straight line.
    /// </summary>
    public static Estimate OfMoves(ReadOnlySpan<Axis> axes, ReadOnlySpan<double> values)
    {
        double parabola = 0;
        double straight = 0;
        double variance = 0;
        for (int i = 0; i < axes.Length; i++)
        {
            var gain = axes[i].Loss(axes[i].Coordinate.Start, values[i]);
            parabola += gain.Mean;
            straight += double.Hypot(1, axes[i].C / Bend) * gain.Mean;
            variance += gain.Sd * gain.Sd;
        }

        double sd = Math.Sqrt(variance);
        double[] readings = [ParabolaMargin * parabola, StraightMargin * straight];
        return new Estimate(straight / Kappa, Elo(readings.Min(), sd).Low, Elo(readings.Max(), sd).High);
    }

    /// <summary>More pairs move the expected slope by a variance V, and moving after it gains V/2h.</summary>
    public static double OfMorePairs(Axis[] axes, NoiseEstimate noise, long pairs)
    {
        double gain = 0;
        foreach (var axis in axes)
        {
            bool isFreeToMove = axis.Z > axis.Coordinate.Low && axis.Z < axis.Coordinate.High;
            if (isFreeToMove)
            {
                var contrast = Cubic.Basis(axis.C) - Cubic.Basis(-axis.C);
                double readingVariance = axis.Belief.Covariance.Along(contrast) + (noise.Variance / pairs);
                double slopeVariance = Math.Pow(axis.Belief.Covariance.G.Dot(contrast), 2) / readingVariance;
                gain += slopeVariance / (2 * axis.Belief.Curvature) / Kappa;
            }
        }

        return gain;
    }
}
