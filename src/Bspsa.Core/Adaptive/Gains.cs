using Bspsa.Core.Experiments;
using static Bspsa.Core.Statistics.EloScale;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// States the cubics' losses in Elo. The total, each parameter's part and its curve all have the one factor that the
/// showdown gave, so they agree.
/// </summary>
internal sealed class Gains(GainPosterior gain)
{
    // One cubic's loss may be wrong by this share of it, beyond the error that they all have.
    private const double OwnMisfit = 0.3;

    public Estimate Total
    {
        get
        {
            double value = gain.Factor * gain.Modelled / Kappa;
            return new Estimate(value, gain.Low / Kappa, gain.High / Kappa).MovedTo(value);
        }
    }

    /// <summary>
    /// One parameter's loss between two values. It has its share of the total's error, and an error of its own, which
    /// the total fixes if it is the whole gain.
    /// </summary>
    public Estimate Of(Loss loss)
    {
        double value = gain.Factor * loss.Mean / Kappa;
        double share = gain.Modelled > 0 ? Math.Min(Math.Abs(loss.Mean) / gain.Modelled, 1) : 0;
        double rest = gain.Modelled > 0 ? Math.Min(Math.Abs(1 - (loss.Mean / gain.Modelled)), 1) : 1;
        double own = Z95 * double.Hypot(loss.Sd / Kappa, OwnMisfit * value) * Math.Sqrt(rest);
        var total = Total;
        return new Estimate(
            value,
            value - double.Hypot(share * (total.Value - total.Low), own),
            value + double.Hypot(share * (total.High - total.Value), own));
    }

    /// <summary>More pairs move the expected slope by a variance V, and moving after it gains V/2h.</summary>
    public static double OfMorePairs(Axis[] axes, NoiseEstimate noise, long pairs)
    {
        double more = 0;
        foreach (var axis in axes)
        {
            bool isFreeToMove = axis.Z > axis.Coordinate.Low && axis.Z < axis.Coordinate.High;
            if (isFreeToMove)
            {
                var contrast = Cubic.Basis(axis.C) - Cubic.Basis(-axis.C);
                double readingVariance = axis.Belief.Covariance.Along(contrast) + (noise.Variance / pairs);
                double slopeVariance = Math.Pow(axis.Belief.Covariance.G.Dot(contrast), 2) / readingVariance;
                more += slopeVariance / (2 * axis.Belief.MeanCurvature) / Kappa;
            }
        }

        return more;
    }
}
