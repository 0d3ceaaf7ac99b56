using MathNet.Numerics.LinearAlgebra;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// A review finds each parameter's optimum with the others held at the last best values. For a coupled group, those
/// are noisy readings z = Aμ of the joint optimum μ, with A = I + g/2h. This solves for μ under the prior, and mends
/// the beliefs. Everything is measured from the last best values.
/// </summary>
internal static class JointOptimum
{
    public static void Solve(Profile[] profiles, double[] held, IReadOnlyList<Link> links)
    {
        var groups = new Groups(profiles.Length);
        foreach (var link in links)
        {
            groups.TryJoin(link.First, link.Second);
        }

        foreach (var group in links.GroupBy(link => groups.RootOf(link.First)))
        {
            int[] members = [.. group.SelectMany(link => new[] { link.First, link.Second }).Distinct()];
            Link[] within = [.. group.Select(link =>
                link with { First = members.IndexOf(link.First), Second = members.IndexOf(link.Second) })];
            SolveGroup([.. members.Select(i => profiles[i])], [.. members.Select(i => held[i])], within);
        }
    }

    private static void SolveGroup(Profile[] profiles, double[] held, Link[] links)
    {
        int n = profiles.Length;

        // In units of each one's own standard deviation, where a lone parameter's precision is 1.
        double[] sd = [.. profiles.Select(profile => Math.Max(profile.Belief.Sd, profile.Resolution))];
        var evidence = Vector<double>.Build.Dense(
            n, i => Math.Max(1 - Math.Pow(sd[i] / profiles[i].Summary.PriorSd, 2), LeastEvidenceShare));
        var prior = (1 - evidence).PointwiseMaximum(1e-6);
        var origin = Vector<double>.Build.Dense(n, i => (profiles[i].Origin - held[i]) / sd[i]);
        var alone = Vector<double>.Build.Dense(n, i => (profiles[i].Belief.Value - held[i]) / sd[i]);
        var readings = alone + prior.PointwiseDivide(evidence).PointwiseMultiply(alone - origin);
        var (a, doubt) = (Matrix<double>.Build.DenseIdentity(n), Matrix<double>.Build.Dense(n, n));
        var rowDoubt = new double[n];
        foreach (var (first, second, g, variance) in links)
        {
            foreach (var (i, j) in new[] { (first, second), (second, first) })
            {
                double full = Couplings.Full(profiles[i], profiles[j]);
                if (full > 0)
                {
                    double scale = full / (2 * profiles[i].Summary.Steepness) * sd[j] / sd[i];
                    a[i, j] = scale * Math.Clamp(g / full, -StrongestCoupling, StrongestCoupling);
                    doubt[i, j] = scale * scale * variance / (full * full);
                    rowDoubt[i] += variance / (full * full);
                }
            }
        }

        // For the intervals, an error in A is noise, over the whole way that each has come.
        var noise = (1 / evidence) + (doubt * (origin.PointwisePower(2) + 1));
        var variances = ((a.Transpose() * Diagonal(1 / noise) * a) + Diagonal(prior / (ValleyMargin * ValleyMargin)))
            .Inverse().Diagonal();

        // For the values, it only holds the step back. Many such errors would add up to valleys that are not there.
        a.MapIndexedInplace(
            (i, j, entry) => i == j ? entry : entry / (1 + (DenseShrinkage * rowDoubt[i] * rowDoubt[i])));
        var weighted = a.Transpose() * Diagonal(evidence);
        var mean = ((weighted * a) + Diagonal(prior + (doubt.Transpose() * evidence)))
            .Solve((weighted * readings) + prior.PointwiseMultiply(origin));
        if (mean.ForAll(double.IsFinite) && variances.ForAll(variance => variance > 0))
        {
            for (int i = 0; i < n; i++)
            {
                Move(profiles[i], held[i] + (mean[i] * sd[i]), Math.Sqrt(variances[i]));
            }

            ShareGain(profiles, held, links);
        }
    }

    private static Matrix<double> Diagonal(Vector<double> entries) =>
        Matrix<double>.Build.DiagonalOfDiagonalVector(entries);

    private static void Move(Profile profile, double optimum, double widening)
    {
        ref var belief = ref profile.Belief;
        // In u, so that a step towards a cliff stops short of it.
        optimum = profile.Unstretched(belief.Value, optimum - belief.Value);
        double value = profile.Playable(optimum);
        belief.Low = Math.Min(optimum - (widening * (belief.Value - belief.Low)), value);
        belief.High = Math.Max(optimum + (widening * (belief.High - belief.Value)), value);
        belief.Gain = profile.LossAt(profile.Start) - profile.LossAt(value);
        (belief.Value, belief.Sd) = (value, belief.Sd * widening);
    }

    /// <summary>Each of two coupled parameters is credited with half of what their term changes by.</summary>
    private static void ShareGain(Profile[] profiles, double[] held, Link[] links)
    {
        double Away(int i, double x) => profiles[i].StretchedAt(x) - profiles[i].StretchedAt(held[i]);
        foreach (var (i, j, g, variance) in links)
        {
            double fall = (Away(i, profiles[i].Start) * Away(j, profiles[j].Start))
                - (Away(i, profiles[i].Belief.Value) * Away(j, profiles[j].Belief.Value));
            foreach (var profile in new[] { profiles[i], profiles[j] })
            {
                profile.Belief.Gain += g * fall / 2;
                profile.Belief.GainVariance += variance * fall * fall / 2;
            }
        }
    }
}
