using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Bspsa.Core.Tests;

/// <summary>BSPSA against the paper's equations, solved directly.</summary>
public sealed class PosteriorTests
{
    private const double Tau = 0.6;

    // Scales that differ a millionfold, and a size that is not a whole number of vectors.
    private static readonly Parameter[] Parameters =
    [
        .. Enumerable.Range(0, 7).Select(i => Math.Pow(10, i - 3)).Select(
            (unit, i) => Tunes.Float($"p{i}", 100 * unit, -1e5 * unit, 1e5 * unit) with
            {
                S1 = 30 * unit,
                Sigma = (60 + (20 * i)) * unit,
                CEnd = 20 * unit,
            }),
    ];

    [Fact]
    public void Each_step_solves_the_papers_linear_system()
    {
        var optimiser = Create();
        var precision = PriorPrecision();
        var theta = Vector<double>.Build.DenseOfEnumerable(Parameters.Select(p => p.Start));
        foreach (var pair in Play(optimiser, 500))
        {
            var a = A(pair);
            precision += a.OuterProduct(a) / (Tau * Tau);
            theta += precision.Cholesky().Solve(a * pair.W / (Tau * Tau));
        }

        AssertPosterior(theta, precision, optimiser);
    }

    [Fact]
    public void Shuffled_results_give_the_same_posterior()
    {
        Pair[] pairs = [.. Play(Create(), 500)];
        var (theta, precision) = Solve(pairs);
        new Random(1).Shuffle(pairs);

        var shuffled = Create();
        foreach (var pair in pairs)
        {
            shuffled.Observe(pair.Ticket, PairKind.Duel, pair.Plus, pair.Minus, pair.W);
        }

        AssertPosterior(theta, precision, shuffled);
    }

    [Fact]
    public void A_million_updates_stay_positive_definite_and_accurate()
    {
        var optimiser = Create();

        var (theta, precision) = Solve(Play(optimiser, 1_000_000));

        AssertPosterior(theta, precision, optimiser);

        // S = U D Uᵀ is positive definite when D is positive. D follows the layout, the budget, θ and τ's two numbers.
        Assert.All(optimiser.Save().Skip(4 + Parameters.Length).Take(Parameters.Length), d => Assert.True(d > 0));
    }

    [Fact]
    public void With_one_parameter_both_covariances_give_the_papers_closed_form()
    {
        const double C = 20, S = 30, Sigma = 60, W = 2;
        double denominator = (4 * C * C * S * S) + (Tau * Tau * Math.Pow(Sigma, 4));
        Parameter[] one = [Tunes.Float("a", 100, 0, 1000) with { S1 = S, Sigma = Sigma }];
        foreach (var method in new[] { Method.Bspsa, Method.Bspsas })
        {
            var optimiser = Optimisers.Create(new OptimiserSettings(one, method, 10, 1, Tau));
            optimiser.Observe(1, PairKind.Duel, [100 + C], [100 - C], W);

            var finding = optimiser.Report().Parameters[0];
            Assert.Equal(100 + (2 * C * S * S * Sigma * Sigma * W / denominator), finding.Value, 1e-9);
            Assert.Equal(S * Tau * Sigma * Sigma / Math.Sqrt(denominator), finding.Sd!.Value, 1e-9);
        }
    }

    private static IOptimiser Create() =>
        Optimisers.Create(new OptimiserSettings(Parameters, Method.Bspsa, 1_000_000, 3, Tau));

    private static Matrix<double> PriorPrecision() =>
        Matrix<double>.Build.DenseOfDiagonalArray([.. Parameters.Select(p => Math.Pow(p.S1!.Value, -2))]);

    private static Vector<double> A(Pair pair) => Vector<double>.Build.Dense(
        Parameters.Length, i => (pair.Plus[i] - pair.Minus[i]) / Math.Pow(Parameters[i].Sigma!.Value, 2));

    private static IEnumerable<Pair> Play(IOptimiser optimiser, int pairs)
    {
        int n = Parameters.Length;
        var random = new Random(2);
        for (long ticket = 1; ticket <= pairs; ticket++)
        {
            var pair = new Pair(ticket, new double[n], new double[n], random.Next(-2, 3));
            optimiser.Propose(ticket, pair.Plus, pair.Minus);
            optimiser.Observe(ticket, PairKind.Duel, pair.Plus, pair.Minus, pair.W);
            yield return pair;
        }
    }

    /// <summary>The normal equations of all the pairs at once.</summary>
    private static (Vector<double> Theta, Matrix<double> Precision) Solve(IEnumerable<Pair> pairs)
    {
        int n = Parameters.Length;
        double[][] precision = PriorPrecision().ToRowArrays();
        double[] pull = [.. Parameters.Select((p, i) => precision[i][i] * p.Start)];
        foreach (var pair in pairs)
        {
            double[] a = A(pair).AsArray();
            double reading = pair.W;
            for (int i = 0; i < n; i++)
            {
                reading += a[i] * (pair.Plus[i] + pair.Minus[i]) / 2;
            }

            for (int i = 0; i < n; i++)
            {
                pull[i] += a[i] * reading / (Tau * Tau);
                for (int j = 0; j < n; j++)
                {
                    precision[i][j] += a[i] * a[j] / (Tau * Tau);
                }
            }
        }

        var matrix = Matrix<double>.Build.DenseOfRowArrays(precision);
        return (matrix.Cholesky().Solve(Vector<double>.Build.Dense(pull)), matrix);
    }

    private static void AssertPosterior(Vector<double> theta, Matrix<double> precision, IOptimiser optimiser)
    {
        var covariance = precision.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(Parameters.Length));
        Assert.All(optimiser.Report().Parameters, (finding, i) =>
        {
            Assert.Equal(1, finding.Value / theta[i], 1e-9);
            Assert.Equal(1, finding.Sd!.Value / Math.Sqrt(covariance[i, i]), 1e-9);
        });
    }

    private sealed record Pair(long Ticket, double[] Plus, double[] Minus, double W);
}
