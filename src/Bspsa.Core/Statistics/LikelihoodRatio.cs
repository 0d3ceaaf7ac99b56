using System.Numerics.Tensors;

namespace Bspsa.Core.Statistics;

/// <summary>
/// The generalised log-likelihood ratio. A hypothesis fixes only t, a pair's mean result over its standard
/// deviation, and is represented by the likeliest distribution that has that t.
/// </summary>
internal static class LikelihoodRatio
{
    private const int Bins = Pentanomial.Bins;
    private const int MaxSteps = 100;
    private const double Tolerance = 1e-11;

    // An empty bin must be able to take some probability.
    private const double EmptyBin = 1e-3;

    private static ReadOnlySpan<double> Results => [-2, -1, 0, 1, 2];

    /// <summary>For whole results, over all distributions on the five bins.</summary>
    public static double OfCounts(Pentanomial counts, SprtBounds bounds)
    {
        Span<double> seen = [counts.LossLoss, counts.LossDraw, counts.Even, counts.DrawWin, counts.WinWin];
        TensorPrimitives.Max(seen, EmptyBin, seen);
        TensorPrimitives.Divide(seen, TensorPrimitives.Sum<double>(seen), seen);
        return counts.Pairs * (BestOnBins(seen, T(bounds.Elo1)) - BestOnBins(seen, T(bounds.Elo0)));
    }

    /// <summary>For results on any scale, over all normal distributions.</summary>
    public static double OfMoments(long pairs, double mean, double secondMoment, SprtBounds bounds)
    {
        double r = secondMoment > 0 ? mean / Math.Sqrt(secondMoment) : 0;
        return pairs * (BestNormal(r, T(bounds.Elo1)) - BestNormal(r, T(bounds.Elo0)));
    }

    /// <summary>t = √2 · nElo · ln 10 / 800.</summary>
    private static double T(double normalisedElo) => Math.Sqrt(2) * normalisedElo * EloScale.Kappa / 2;

    /// <summary>The log-likelihood a pair of N(t/u, 1/u²) at the best u, for mean r and second moment 1.</summary>
    private static double BestNormal(double r, double t)
    {
        double u = ((t * r) + Math.Sqrt((t * t * r * r) + 4)) / 2;
        return Math.Log(u) - (u * u / 2) + (t * r * u) - (t * t / 2);
    }

    /// <summary>
    /// The greatest Σ p̂ ln p with mean(p) = t · sd(p). Each round makes that constraint linear about the last
    /// answer, Σ p φ = 0, which p = p̂ / (1 + λφ) solves.
    /// </summary>
    private static double BestOnBins(ReadOnlySpan<double> seen, double t)
    {
        Span<double> p = stackalloc double[Bins];
        p.Fill(1.0 / Bins);
        Span<double> phi = stackalloc double[Bins];
        double change = 1;
        for (int round = 0; round < MaxSteps && change > Tolerance; round++)
        {
            Constraint(p, t, phi);
            double lambda = Multiplier(seen, phi);
            change = 0;
            for (int i = 0; i < Bins; i++)
            {
                double next = seen[i] / (1 + (lambda * phi[i]));
                change += Math.Abs(next - p[i]);
                p[i] = next;
            }
        }

        TensorPrimitives.Log(p, p);
        return TensorPrimitives.Dot(seen, p);
    }

    /// <summary>φ = w − t · (sd + (w − mean)²/sd) / 2.</summary>
    private static void Constraint(ReadOnlySpan<double> p, double t, Span<double> phi)
    {
        TensorPrimitives.Subtract(Results, TensorPrimitives.Dot(p, Results), phi);
        TensorPrimitives.Multiply(phi, phi, phi);
        double sd = Math.Sqrt(TensorPrimitives.Dot(p, phi));
        for (int i = 0; i < Bins; i++)
        {
            phi[i] = Results[i] - (t * (sd + (phi[i] / sd)) / 2);
        }
    }

    /// <summary>λ: the root of Σ p̂ φ / (1 + λφ), by Newton's method kept between the poles.</summary>
    private static double Multiplier(ReadOnlySpan<double> seen, ReadOnlySpan<double> phi)
    {
        double low = -1 / Math.Max(TensorPrimitives.Max(phi), Tolerance);
        double high = -1 / Math.Min(TensorPrimitives.Min(phi), -Tolerance);
        double lambda = 0;
        for (int step = 0; step < MaxSteps; step++)
        {
            double sum = 0;
            double slope = 0;
            for (int i = 0; i < Bins; i++)
            {
                double term = phi[i] / (1 + (lambda * phi[i]));
                sum += seen[i] * term;
                slope += seen[i] * term * term;
            }

            if (Math.Abs(sum) < Tolerance)
            {
                break;
            }

            if (sum > 0)
            {
                low = lambda;
            }
            else
            {
                high = lambda;
            }

            double next = lambda + (sum / slope);
            lambda = next > low && next < high ? next : (low + high) / 2;
        }

        return lambda;
    }
}
