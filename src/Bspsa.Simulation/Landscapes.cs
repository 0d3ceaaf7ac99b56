using System.Numerics.Tensors;
using Bspsa.Core;
using Bspsa.Core.Calibrating;
using Bspsa.Core.Statistics;
using MathNet.Numerics.LinearAlgebra;

namespace Bspsa.Simulation;

/// <summary>The landscapes that the simulator knows by name.</summary>
internal static class Landscapes
{
    private static readonly LandscapeRecipe[] Recipes =
    [
        new("paper", 4, 200_000, survey => Paper(survey, survey.ForEach(() => 0), sigmaOverElo100: 1)),
        new("few", 6, 10_000, survey => Plain(new Bowls(survey, 0.1), 10)),
        new("typical", 30, 30_000, survey => Plain(Typical(survey), 15)),
        new("polished", 30, 60_000, Polished),
        new("coupled", 30, 30_000, Coupled),
        new("detuned", 29, 30_000, Detuned),
        new("wide", 150, 60_000, survey => Plain(new Bowls(survey, 0.1, 0.4), 25)),
        new("loose", 30, 30_000, Loose),
        new("cliff", 30, 30_000, Cliff),
        new("trap", 7, 10_000, Trap),
        new("prior", 16, 20_000, Prior),
        new("solved", 30, 60_000, Solved),
        new("vee", 12, 10_000, survey => Shaped(survey, (d, s) => Math.Abs(d) * SideWeight(d, s))),
        new("kinked", 12, 10_000, survey => Shaped(survey, (d, s) => Math.Pow(d * SideWeight(d, s), 2))),
        new("well", 12, 10_000, survey => Shaped(survey, (d, _) => 1 - Math.Exp(-d * d / (0.15 * 0.15)))),
        new("plateau", 12, 10_000, survey => Level(Shaped(survey, (d, _) => Math.Max(Math.Abs(d) - 0.1, 0)))),
        new("steps", 12, 10_000, survey => Level(Shaped(survey, (d, _) => Math.Pow(Math.Round(d / 0.1), 2)))),
        new("monotone", 12, 10_000, Monotone),
        new("rotated", 12, 10_000, Rotated),
        new("giant", 12, 10_000, Giant),
        new("switches", 12, 10_000, Switches),
        .. RealTunes.Recipes,
        .. FittedStockfish.Recipes,
        .. FewAlive.Recipes,
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Recipes.Select(recipe => recipe.Name)];

    /// <exception cref="InputException">There is none of that name.</exception>
    public static LandscapeRecipe Find(string name) =>
        Array.Find(Recipes, recipe => recipe.Name == name)
        ?? throw new InputException($"There is no landscape '{name}': use one of {string.Join(", ", Names)}.");

    /// <summary>Quadratic, and 2 Elo down at 100 from each optimum. It declares the paper's settings.</summary>
    private static Landscape Paper(Survey survey, double[] optima, double sigmaOverElo100)
    {
        const double Distance = 100;
        const double OutOfReach = 1e6;
        double elo100 = Distance * Math.Sqrt(50.0 * survey.Dimensions);
        var distances = new double[survey.Dimensions];
        var parameters = optima.Select((_, i) => PaperFormulas.Apply(
            new Parameter($"x{i + 1}", Distance, -OutOfReach, OutOfReach) { IsInteger = false },
            sigmaOverElo100 * elo100,
            Distance,
            survey.CEnd ?? 220,
            survey.Pairs));
        double Loss(ReadOnlySpan<double> x)
        {
            TensorPrimitives.Subtract(x, optima, distances);
            return 100 * TensorPrimitives.SumOfSquares<double>(distances) / (elo100 * elo100);
        }

        return new Landscape([.. parameters], [.. optima], Loss) { Tau = 0.6, Referee = Referees.Paper };
    }

    /// <summary>BSPSA's model made true: optima drawn from its prior, and 1/σ² = κh exactly.</summary>
    private static Landscape Prior(Survey survey) =>
        Paper(survey, survey.ForEach(() => 100 + (100 * survey.Normal())), 1 / Math.Sqrt(200 * EloScale.Kappa));

    private static Bowls Typical(Survey survey) => new(survey, 0.1, 0.2);

    private static Landscape Plain(Bowls bowls, double startLoss) => bowls.Scaled(startLoss, bowls.Total);

    private static Landscape Polished(Survey survey) => Plain(new Bowls(survey, 0.05, 0.2), 3);

    private static Landscape Solved(Survey survey)
    {
        var polished = Polished(survey);
        return polished with
        {
            Parameters = [.. polished.Parameters.Select((p, i) => p with { Start = polished.Optima[i] ?? p.Start })],
        };
    }

    /// <summary>Each couple adds 1.4 r₁r₂, with r = sign(x − μ) √l.</summary>
    private static Landscape Coupled(Survey survey)
    {
        var bowls = Typical(survey);
        return bowls.Scaled(15, x =>
        {
            var l = bowls.Losses(x);
            double total = TensorPrimitives.Sum<double>(l);
            for (int i = 1; i < l.Length; i += 2)
            {
                double sign = (x[i - 1] - bowls.Mu[i - 1]) * (x[i] - bowls.Mu[i]);
                total += 1.4 * Math.CopySign(Math.Sqrt(l[i - 1] * l[i]), sign);
            }

            return total;
        });
    }

    /// <summary>l becomes 60 ln(1 + l/60).</summary>
    private static Landscape Detuned(Survey survey)
    {
        var bowls = new Bowls(survey, 0.2);
        return bowls.Scaled(180, x =>
        {
            var l = bowls.Losses(x);
            TensorPrimitives.Divide(l, 60, l);
            TensorPrimitives.LogP1(l, l);
            return 60 * TensorPrimitives.Sum<double>(l);
        });
    }

    /// <summary>Each range is up to 100 times too wide, and a parameter loses at most 600.</summary>
    private static Landscape Loose(Survey survey)
    {
        var bowls = Typical(survey);
        var typical = bowls.Scaled(15, x =>
        {
            // An exponential that overflows, times a dead parameter's h, is NaN.
            var l = bowls.Losses(x);
            TensorPrimitives.MaxNumber(l, 0, l);
            TensorPrimitives.Min(l, 600, l);
            return TensorPrimitives.Sum<double>(l);
        });
        double[] reach = survey.ForEach(() => 0.5 * Math.Pow(100, survey.Uniform()));
        return typical with
        {
            Parameters =
            [
                .. typical.Parameters.Select(
                    (p, i) => p with { Min = p.Start - reach[i], Max = p.Start + reach[i], CEnd = 0.05 }),
            ],
        };
    }

    /// <summary>Three parameters each cost 300 more below 0.25.</summary>
    private static Landscape Cliff(Survey survey)
    {
        var bowls = Typical(survey);
        int cliffs = Math.Min(3, survey.Dimensions);
        TensorPrimitives.Max(bowls.Mu.AsSpan(0, cliffs), 0.35, bowls.Mu);
        return bowls.Scaled(15, x =>
        {
            double total = bowls.Total(x);
            foreach (double value in x[..cliffs])
            {
                total += value < 0.25 ? 300 : 0;
            }

            return total;
        });
    }

    /// <summary>The last parameter starts on the slope of a basin at 0.4, which is 20 worse than that at 0.8.</summary>
    private static Landscape Trap(Survey survey)
    {
        const double Ridge = 0.56;
        static double Dip(double x, double centre, double width) => Math.Exp(-Math.Pow((x - centre) / width, 2));
        var bowls = new Bowls(survey, 0.1);
        bowls.H[^1] = 0;
        var few = Plain(bowls, 10);
        return new Landscape(
            few.Parameters,
            [.. few.Optima.SkipLast(1), 0.8],
            x => bowls.Total(x) + (40 * (1 - Dip(x[^1], 0.8, 0.15) - (Dip(x[^1], 0.4, 0.1) / 2))))
        {
            IsInBetterBasin = x => x[^1] > Ridge,
        };
    }

    private static Landscape Shaped(Survey survey, Func<double, double, double> shape)
    {
        var bowls = new Bowls(survey, 0.15);
        return bowls.Scaled(40, bowls.Shaped(shape));
    }

    private static double SideWeight(double distance, double skew) => Math.Exp(Math.Sign(distance) * skew / 8);

    private static Landscape Level(Landscape landscape) =>
        landscape with { Optima = new double?[landscape.Optima.Count] };

    /// <summary>Each parameter improves in a straight line all the way to one of its bounds.</summary>
    private static Landscape Monotone(Survey survey)
    {
        var bowls = new Bowls(survey, 0.15);
        TensorPrimitives.Round<double>(bowls.Mu, bowls.Mu);
        return bowls.Scaled(40, bowls.Shaped((d, _) => Math.Abs(d)));
    }

    /// <summary>A quadratic whose axes point in random directions.</summary>
    private static Landscape Rotated(Survey survey)
    {
        var bowls = new Bowls(survey, 0.15);
        int n = survey.Dimensions;
        double[][] axes = Matrix<double>.Build.Dense(n, n, (_, _) => survey.Normal()).QR().Q.ToRowArrays();
        double[] centre = [.. axes.Select(axis => TensorPrimitives.Dot<double>(axis, bowls.Mu))];
        return bowls.Scaled(40, x =>
        {
            double total = 0;
            for (int i = 0; i < n; i++)
            {
                double along = TensorPrimitives.Dot(axes[i], x) - centre[i];
                total += bowls.H[i] * along * along;
            }

            return total;
        });
    }

    /// <summary>The first parameter loses 200 at the start, and all the others 10 between them.</summary>
    private static Landscape Giant(Survey survey)
    {
        var bowls = new Bowls(survey, 0.1);
        bowls.H[0] = 0;
        var dwarfs = Plain(bowls, 10);
        return new Landscape(
            dwarfs.Parameters,
            [0.4, .. dwarfs.Optima.Skip(1)],
            x => bowls.Total(x) + (200 * Math.Pow((x[0] - 0.4) / 0.1, 2)));
    }

    /// <summary>Integers from 0 to 2 whose three values have unrelated costs.</summary>
    private static Landscape Switches(Survey survey)
    {
        double[][] costs =
        [
            .. survey.ForEach(() => 4 * Math.Exp(survey.Normal())).Select(
                size => new[] { 0, size * survey.Uniform(), size }.OrderBy(_ => survey.Uniform()).ToArray()),
        ];
        double Loss(ReadOnlySpan<double> x)
        {
            double total = 0;
            for (int i = 0; i < costs.Length; i++)
            {
                total += costs[i][(int)Math.Clamp(Math.Round(x[i]), 0, 2)];
            }

            return total;
        }

        Parameter[] parameters = [.. costs.Select((_, i) => new Parameter($"x{i + 1}", 1, 0, 2))];
        return new Landscape(parameters, new double?[costs.Length], Loss);
    }
}
