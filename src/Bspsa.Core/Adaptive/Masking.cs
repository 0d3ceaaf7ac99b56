using System.Numerics.Tensors;
using Bspsa.Core.Experiments;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Finds out whether errors hide one another, as an evaluation's do, so that the loss is K ln(1 + Σf/K) and not Σf.
/// Wide duels would then drown every signal, and look as if they should be wider still. A few pairs are probes: if
/// losses add up, the first half of the parameters to leave their best values costs as much as the second.
/// </summary>
internal sealed class Masking(ulong seed, Profile[] profiles)
{
    // K in units of the scale. The first is as good as infinite: losses add up.
    private static readonly (double K, double Odds)[] Hypotheses =
        [(1e6, AdditiveOdds), (8, 1), (4, 1), (2, 1), (1, 1), (0.5, 1), (0.25, 0.5)];

    // What both halves together may cost, in the same units.
    private static readonly double[] Totals = [.. Enumerable.Range(0, 200).Select(i => 0.05 * Math.Pow(1.03, i))];

    // Of the stronger side's results, for each half.
    private readonly double[] _counts = new double[2];
    private readonly double[] _sums = new double[2];
    private double _sumOfSquares;
    private double _strength;
    private double _understatement = 1;

    /// <summary>The posterior mean of 1/K, as of the last review.</summary>
    public double Strength => _strength;

    /// <summary>How many times larger than it seems among the duels a loss may be.</summary>
    public double Understatement => _understatement;

    /// <summary>It depends on the ticket alone, so that a late result is read as it was meant.</summary>
    public static bool IsProbe(long ticket) => ProbesUpTo(ticket) > ProbesUpTo(ticket - 1);

    public void Propose(long ticket, double scale, Span<double> plus, Span<double> minus)
    {
        var draws = new Draws(seed, DrawPurpose.Perturbation, ticket);
        var (half, sign) = KindOf(ticket);
        var stronger = sign > 0 ? plus : minus;
        var weaker = sign > 0 ? minus : plus;
        double handicap = Handicap();
        double stretch = handicap > 0 ? Math.Clamp(Math.Sqrt(ProbeLoss * scale / handicap), 1, MostStretch) : 1;
        for (int i = 0; i < profiles.Length; i++)
        {
            var (profile, bits) = (profiles[i], draws.NextBits());
            double best = profile.Playable(profile.Belief.Value);
            double side = profile.Sides[(int)(bits / 2 % (2 * Profile.Duels))];
            double far = profile.Playable(double.Lerp(best, side, stretch));
            double halfway = bits % 2 == 0 ? best : far;
            (stronger[i], weaker[i]) = half == 0 ? (best, halfway) : (halfway, far);
        }
    }

    public void Observe(long ticket, double w)
    {
        var (half, sign) = KindOf(ticket);
        _counts[half]++;
        _sums[half] += sign * w;
        _sumOfSquares += w * w;
    }

    public void Review(double scale)
    {
        // One result of the usual size is supposed, so that the first few cannot seem exact.
        double[] means = [.. _sums.Zip(_counts, (sum, count) => sum / Math.Max(count, 1))];
        double noise = (_sumOfSquares - TensorPrimitives.Dot<double>(means, _sums) + (scale * scale))
            / (_counts.Sum() + 1);
        double Misfit(int half, double loss) =>
            _counts[half] * Math.Pow(means[half] - (2 * Math.Tanh(scale * loss / 2)), 2) / noise;
        double LeastMisfit(double k) => Totals.Min(total =>
        {
            double second = -k * Math.Log((1 + Math.Exp(-total / k)) / 2);
            return Misfit(0, total - second) + Misfit(1, second);
        });
        double[] shares = [.. Hypotheses.Select(one => Math.Log(one.Odds) - (LeastMisfit(one.K) / 2))];
        TensorPrimitives.Subtract(shares, shares.Max(), shares);
        TensorPrimitives.SoftMax<double>(shares, shares);
        _strength = shares.Zip(Hypotheses, (share, one) => share / (one.K * scale)).Sum();
        _understatement = Math.Min(1 + (UnderstatementRate * _strength * Math.Max(Handicap(), 0)), MostUnderstatement);
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(_counts);
        walk.Visit(_sums);
        walk.Visit(ref _sumOfSquares);
        walk.Visit(ref _strength);
        walk.Visit(ref _understatement);
    }

    private static long ProbesUpTo(long ticket) =>
        (long)(Probes * Math.Log(1 + (Math.Max(ticket - FirstProbe, 0) * FirstProbeShare / Probes)));

    private static (int Half, int Sign) KindOf(long ticket) =>
        ((int)(ProbesUpTo(ticket) % 2), ProbesUpTo(ticket) / 2 % 2 == 0 ? 1 : -1);

    /// <summary>How much weaker than the best values a side of an ordinary pair is expected to be.</summary>
    private double Handicap()
    {
        double sum = 0;
        foreach (var profile in profiles)
        {
            foreach (double side in profile.Sides)
            {
                sum += profile.LossAt(side);
            }
        }

        return sum / (2 * Profile.Duels);
    }
}
