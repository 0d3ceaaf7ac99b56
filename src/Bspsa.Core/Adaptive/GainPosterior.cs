using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Equation 12: what a set of values gains over the start, in the scale. The cubics give the prior, and the showdown
/// the likelihood.
/// </summary>
/// <param name="Modelled">The sum of the cubics' gains.</param>
/// <param name="Median">The gain that is stated.</param>
/// <param name="Low">The lower end of its 95% interval.</param>
/// <param name="High">The upper end.</param>
/// <param name="LogOdds">Of the showdown's games, against the values' gaining nothing.</param>
internal readonly record struct GainPosterior(double Modelled, double Median, double Low, double High, double LogOdds)
{
    // The true gain is the modelled one times a factor, whose logarithm has this mean and standard deviation. It is
    // 1 for parabolas, 2 where losses straighten, 4 where errors hide one another, and 1/3 beside a cliff.
    private const double LogFactorMean = 0.25;
    private const double LogFactorSd = 0.9;

    // About 200 Elo. A larger gain is seen too plainly for the duels to have missed several times as much.
    private const double MostHiddenGain = 1.2;

    // The prior is laid out at these numbers of its standard deviations.
    private const int Points = 401;
    private const double Reach = 5;
    private static readonly double[] Deviations = Generate.LinearSpaced(Points, -Reach, Reach);
    private static readonly double LogPriorTotal = Math.Log(Deviations.Sum(t => Math.Exp(-t * t / 2)));

    private const double Tail = 0.025;

    /// <summary>What every modelled gain is multiplied by, so that they add up to the stated one.</summary>
    public double Factor => Modelled > 0 ? Math.Max(Median / Modelled, 0) : 1;

    public static GainPosterior Of(Axis[] axes, double[] values, Showdown showdown, double noiseVariance, long pairs)
    {
        Loss[] gains = [.. axes.Select((axis, i) => axis.GainAt(values[i]))];
        double modelled = gains.Sum(gain => gain.Mean);
        double sd = Math.Sqrt(gains.Sum(gain => gain.Sd * gain.Sd));

        // Each move may also have gained τ/√N, which is too little for N duels to see.
        int moves = gains.Count(gain => gain.Sd > 0);
        double unseen = Math.Sqrt(moves * noiseVariance / Math.Max(pairs, 1));

        // The values that played had come only a share of the way, and so had that share of the error.
        double played = showdown.ModelledGain(axes);
        double share = modelled > 0 ? Math.Clamp(played / modelled, 0, 1) : 1;

        var errors = new double[Points];
        var weights = new double[Points];
        foreach (var (k, t) in Deviations.Index())
        {
            errors[k] = ErrorAt(t, Math.Abs(modelled), unseen, sd);
            weights[k] = showdown.LogLikelihood(played + (share * errors[k]), noiseVariance) - (t * t / 2);
        }

        double logPeak = Likelihoods.Exponentiate(weights);
        double total = TensorPrimitives.Sum<double>(weights);
        TensorPrimitives.Divide(weights, total, weights);

        // Each end is a point further out, since the truth may lie between two.
        return new GainPosterior(
            modelled,
            Median: modelled + errors[Quantile(weights, 0.5)],
            Low: modelled + errors[Math.Max(Quantile(weights, Tail) - 1, 0)],
            High: modelled + errors[Math.Min(Quantile(weights, 1 - Tail) + 1, Points - 1)],
            LogOdds: logPeak + Math.Log(total) - LogPriorTotal);
    }

    /// <summary>The model's error at t of the prior's standard deviations: its misfit and its noise together.</summary>
    private static double ErrorAt(double t, double modelled, double unseen, double sd)
    {
        double deviation = t + (LogFactorMean / LogFactorSd);
        double size = deviation > 0 ? Math.Min(modelled + unseen, MostHiddenGain) : modelled;
        double misfit = size * (Math.Exp(LogFactorSd * deviation) - 1);
        return Math.CopySign(double.Hypot(misfit, sd * deviation), deviation);
    }

    private static int Quantile(double[] weights, double share)
    {
        int k = 0;
        double sum = weights[0];
        while (sum < share)
        {
            k++;
            sum += weights[k];
        }

        return k;
    }
}
