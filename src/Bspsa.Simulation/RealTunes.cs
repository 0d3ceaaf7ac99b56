using System.Numerics.Tensors;
using Bspsa.Core;

namespace Bspsa.Simulation;

/// <summary>Landscapes like the tunes that engine authors merge: many parameters, and little Elo to gain.</summary>
internal static class RealTunes
{
    public static readonly LandscapeRecipe[] Recipes =
    [
        new("tuned", 120, 55_000, survey => Search(survey, 6, offset: 0.075, dead: 0.15, group: 2, rho: 0.3)),
        new("steep", 120, 55_000, survey => Search(survey, 6, offset: 0.034, dead: 0.15, group: 2, rho: 0.3)),
        new("handset", 60, 20_000, survey => Search(survey, 30, offset: 0.13, dead: 0.15, group: 2, rho: 0.3)),
        new("ridges", 24, 20_000, survey => Search(survey, 20, offset: 0.07, dead: 0, group: 3, rho: 0.9)),
        new("weights", 300, 55_000, Weights),
        new("wrecked", 8, 2000, Wrecked),
        new("drowned", 29, 1500, Drowned),
    ];

    /// <summary>
    /// Each ranges from 0 to twice its start, and loses h u², with u = ((x/μ)ᵖ − 1)/p. The steeper it is, the nearer
    /// it starts to its optimum. Within a group of neighbours, each two add 2ρ √(h₁h₂) u₁u₂, with some u reversed.
    /// </summary>
    private static Landscape Search(
        Survey survey, double startLoss, double offset, double dead, int group, double rho)
    {
        const double Start = 100;
        const double LeastRatio = 0.05;
        double[] steepness = survey.ForEach(() => Math.Exp(1.2 * survey.Normal()));
        double[] optima = [.. steepness.Select(
            h => Start * Math.Clamp(Math.Exp(offset * Math.Pow(h, -0.35) * survey.Normal()), 0.2, 1.9))];
        double Direction(int i)
        {
            bool isDead = i > 0 && survey.Uniform() < dead;
            if (isDead)
            {
                return 0;
            }

            return survey.Uniform() < 0.5 ? -1 : 1;
        }

        double[] roots = [.. steepness.Select((h, i) => Math.Sqrt(h) * Direction(i))];
        double[] powers = survey.ForEach(() => 0.5 + (0.5 * survey.Normal()));
        var u = new double[survey.Dimensions];
        double Loss(ReadOnlySpan<double> x)
        {
            TensorPrimitives.Divide(x, optima, u);
            TensorPrimitives.Max(u, LeastRatio, u);
            TensorPrimitives.Log(u, u);
            TensorPrimitives.Multiply(u, powers, u);
            TensorPrimitives.ExpM1(u, u);
            TensorPrimitives.Divide(u, powers, u);
            TensorPrimitives.Multiply(u, roots, u);
            double together = 0;
            for (int first = 0; first < u.Length; first += group)
            {
                double sum = 0;
                for (int i = first; i < Math.Min(first + group, u.Length); i++)
                {
                    sum += u[i];
                }

                together += sum * sum;
            }

            return (rho * together) + ((1 - rho) * TensorPrimitives.SumOfSquares<double>(u));
        }

        Parameter[] parameters =
            [.. optima.Select((_, i) => new Parameter($"x{i + 1}", Start, 0, 2 * Start) { CEnd = Start / 10 })];
        return Scaled(parameters, optima, roots, Loss, startLoss);
    }

    /// <summary>Parabolas in a range that is far wider than the way to their optima.</summary>
    private static Landscape Weights(Survey survey)
    {
        double[] steepness = survey.ForEach(() => Math.Exp(0.8 * survey.Normal()));
        double[] starts = survey.ForEach(() => Math.Round(Math.Clamp(25 * survey.Normal(), -100, 100)));
        double[] optima = [.. steepness.Select((h, i) => starts[i] + (2.2 * Math.Pow(h, -0.25) * survey.Normal()))];
        double[] roots = [.. steepness.Select((h, i) => i > 0 && survey.Uniform() < 0.1 ? 0 : Math.Sqrt(h))];
        var u = new double[survey.Dimensions];
        double Loss(ReadOnlySpan<double> x)
        {
            TensorPrimitives.Subtract(x, optima, u);
            TensorPrimitives.Multiply(u, roots, u);
            return TensorPrimitives.SumOfSquares<double>(u);
        }

        Parameter[] parameters = [.. starts.Select((x, i) => new Parameter($"x{i + 1}", x, -127, 127) { CEnd = 5 })];
        return Scaled(parameters, optima, roots, Loss, 5);
    }

    /// <summary>
    /// An evaluation with errors in it, at few nodes. The errors add up as noise does, so each hides the others: the
    /// loss is 100 ln(1 + Σl/100), and most games are decisive.
    /// </summary>
    private static Landscape Drowned(Survey survey)
    {
        var bowls = new Bowls(survey, 0.16);
        return bowls.Scaled(180, x => 100 * Math.Log(1 + (bowls.Total(x) / 100))) with { Referee = Referees.Decisive };
    }

    /// <summary>
    /// Like the demo: every value starts near a bound, and far from its optimum. Each loses 120 Elo there, along a
    /// curve that is steep at the start and nearly level about the optimum.
    /// </summary>
    private static Landscape Wrecked(Survey survey)
    {
        const double Start = 0.05;
        const double LossOfEach = 120;
        const double Steepness = 3;
        double[] optima = survey.ForEach(() => 0.4 + (0.55 * survey.Uniform()));
        static double Shape(double beyond) => Math.Exp(-Steepness * beyond) - 1 + (Steepness * beyond);
        double Loss(ReadOnlySpan<double> x)
        {
            double total = 0;
            for (int i = 0; i < x.Length; i++)
            {
                total += LossOfEach * Shape(x[i] - optima[i]) / Shape(Start - optima[i]);
            }

            return total;
        }

        Parameter[] parameters = [.. optima.Select((_, i) => new Parameter($"x{i + 1}", Start, 0, 1))];
        return new Landscape([.. parameters.Select(p => p with { IsInteger = false })], [.. optima], Loss)
        {
            Referee = Referees.Shallow,
        };
    }

    private static Landscape Scaled(
        Parameter[] parameters, double[] optima, double[] roots, Func<ReadOnlySpan<double>, double> loss, double start)
    {
        TensorPrimitives.Multiply(roots, Math.Sqrt(start / loss([.. parameters.Select(p => p.Start)])), roots);
        return new Landscape(
            [.. parameters.Select(p => p with { IsInteger = false })],
            [.. optima.Select((optimum, i) => roots[i] == 0 ? (double?)null : optimum)],
            loss)
        {
            Referee = Referees.Drawish,
        };
    }
}
