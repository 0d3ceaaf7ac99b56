using System.Numerics.Tensors;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>A prior over a few sizes of ρ, which pairs of one kind learn together (empirical Bayes).</summary>
internal static class CouplingPrior
{
    private const int Rounds = 12;

    private static readonly double[] Sizes = [0, 0.2, 0.4, 0.65, 0.9];

    /// <param name="readings">Each pair's log-likelihood of ρ: pull · ρ − ½ precision · ρ².</param>
    /// <param name="coupledShare">How many of them are expected to be coupled.</param>
    public static IEnumerable<(double Rho, double Variance)> Posteriors(
        IReadOnlyList<(double Pull, double Precision)> readings, double coupledShare)
    {
        double[] guess = [.. Sizes.Select(size => size == 0 ? 1 - coupledShare : coupledShare / (Sizes.Length - 1))];
        var fits = readings.Select(Fit).ToList();
        var (prior, votes, posterior) = (guess.ToArray(), new double[Sizes.Length], new double[Sizes.Length]);
        void Weigh(double[] likelihood)
        {
            TensorPrimitives.Multiply(likelihood, prior, posterior);
            TensorPrimitives.Divide(posterior, TensorPrimitives.Sum<double>(posterior), posterior);
        }

        for (int round = 0; round < Rounds; round++)
        {
            TensorPrimitives.Multiply(guess, CouplingVotes, votes);
            foreach (var (likelihood, _) in fits)
            {
                Weigh(likelihood);
                TensorPrimitives.Add(votes, posterior, votes);
            }

            votes.CopyTo(prior, 0);
        }

        foreach (var (likelihood, means) in fits)
        {
            Weigh(likelihood);
            double rho = TensorPrimitives.Dot<double>(posterior, means);
            double square = Sizes.Select((size, k) => posterior[k] * size * size).Sum();
            yield return (rho, Math.Max(square - (rho * rho), 0) + (RhoMisfit * RhoMisfit));
        }
    }

    /// <summary>For each size, its likelihood with either sign, and the mean of ρ.</summary>
    private static (double[] Likelihood, double[] Means) Fit((double Pull, double Precision) reading)
    {
        // The sizes are coarse, and the curvatures that ρ is measured against are uncertain.
        double damping = 1 / (1 + (reading.Precision * RhoBlur * RhoBlur));
        var (pull, precision) = (reading.Pull * damping, reading.Precision * damping);
        double[] logs = [.. Sizes.Select(size => Math.Abs(pull * size) - (precision * size * size / 2))];
        double most = logs.Max();
        return (
            [.. Sizes.Select((size, k) => Math.Exp(logs[k] - most) * (1 + Math.Exp(-2 * Math.Abs(pull * size))))],
            [.. Sizes.Select(size => size * Math.Tanh(pull * size))]);
    }
}
