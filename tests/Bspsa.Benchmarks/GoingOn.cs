using Bspsa.Cli;
using Bspsa.Core;
using Bspsa.Core.Adaptive;
using Bspsa.Core.Experiments;
using Bspsa.Planning.Settings;
using Bspsa.Simulation;
using MathNet.Numerics.Statistics;

namespace Bspsa.Benchmarks;

/// <summary>What <c>--from</c> is worth in the simulator, and what staying at the start costs.</summary>
internal static class GoingOn
{
    private static readonly Setting Runs = new("runs", "N", "Tunes of each kind. Default: 30");

    public static readonly CommandDefinition Definition = new(
        "from", "Elo left by tunes that go on from another", [], null, [Runs, Keys.Seed], invocation =>
            Task.FromResult(Run(invocation.Flags)));

    private static ExitCode Run(GivenSettings flags)
    {
        var runs = flags.Whole(Runs, 2, 10_000) ?? 30;
        var seed = flags.Whole(Keys.Seed, 0UL, ulong.MaxValue) ?? 1;
        flags.ThrowIfAnyProblem();
        var left = Enumerable.Range(0, runs).AsParallel().Select(run => Once(seed, run)).ToList();
        string[] names =
        [
            "one tune", "the same, with no move taken back", "widened halfway", "after a misleading tune, doubted",
        ];
        Bench.Print([" ", "Elo left", "against one tune"], names.Select((name, kind) => new[]
        {
            name,
            $"{left.Average(run => run[kind]):0.000}",
            $"{left.Average(run => run[kind]) / left.Average(run => run[0]):0.000} ± "
            + $"{Statistics.StandardDeviation(left.Select(run => run[kind] - run[0])) / Math.Sqrt(runs)
                / left.Average(run => run[0]):0.000}",
        }));
        return ExitCode.Done;
    }

    private static double[] Once(ulong seed, int run)
    {
        var recipe = Landscapes.Find("typical");
        var draws = new Draws(seed, DrawPurpose.Landscape, run);
        var landscape = recipe.Draw(new Survey(recipe.Dimensions, recipe.Pairs, null, draws));
        AdaptiveOptimiser Tune(Landscape on, long pairs, Inheritance? earlier = null)
        {
            var own = draws.NextBits();
            var optimiser = new AdaptiveOptimiser(
                new(on.Parameters, Method.Adaptive, pairs, own) { Inheritance = earlier });
            new Arena(on, own).Play(optimiser, pairs);
            return optimiser;
        }

        double Left(IOptimiser tune) => landscape.Loss([.. tune.Report().Parameters.Select(one => one.Value)]);
        double[] ways = [.. landscape.Parameters.Select((p, i) => (landscape.Optima[i] ?? p.Start) - p.Start)];

        // Every third range ends halfway to its optimum.
        var narrow = landscape with
        {
            Parameters =
            [
                .. landscape.Parameters.Select((p, i) => i % 3 > 0 ? p
                    : ways[i] > 0 ? p with { Max = p.Start + (ways[i] / 2) }
                    : p with { Min = p.Start + (ways[i] / 2) }),
            ],
        };

        // Every optimum is as far on the other side of its start.
        var misleading = landscape with
        {
            Loss = x => landscape.Loss([.. x.ToArray().Zip(ways, (value, way) => value + (2 * way))]),
        };

        var whole = Tune(landscape, recipe.Pairs);
        return
        [
            Left(whole),
            landscape.Loss([.. whole.Axes.Select(axis => axis.Best)]),
            Left(Tune(landscape, recipe.Pairs / 2, Tune(narrow, recipe.Pairs / 2).HandOver())),
            Left(Tune(landscape, recipe.Pairs, Tune(misleading, recipe.Pairs).HandOver() with { IsDoubted = true })),
        ];
    }
}
