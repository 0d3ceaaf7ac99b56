using System.Runtime.ExceptionServices;
using Bspsa.Core;
using Bspsa.Core.Adaptive;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using MathNet.Numerics.Statistics;

namespace Bspsa.Simulation;

/// <summary>
/// Runs the real optimisers on landscapes whose truth is known. Each run draws only from the seed and its own number,
/// so the result does not depend on the number of cores.
/// </summary>
internal static class Simulator
{
    public const int MostDimensions = 10_000;
    public const int MostRuns = 1_000_000;
    public const double LargestShift = 1e9;

    private const long MostValuesInFlight = 50_000_000;

    /// <summary>Calls <paramref name="runFinished"/> after each run, from any thread.</summary>
    /// <exception cref="InputException">The settings cannot be run.</exception>
    public static SimulationResult Run(
        SimulationSettings settings, Action? runFinished, CancellationToken cancellation) =>
        Run(Landscapes.Find(settings.Landscape), settings, runFinished, cancellation);

    /// <summary>Simulates any recipe, whatever landscape the settings name.</summary>
    public static SimulationResult Run(
        LandscapeRecipe recipe, SimulationSettings settings, Action? runFinished, CancellationToken cancellation)
    {
        recipe = recipe with
        {
            Dimensions = settings.Dimensions ?? recipe.Dimensions,
            Pairs = settings.Pairs ?? recipe.Pairs,
        };
        InputException.ThrowIfAny([.. Problems(recipe, settings)]);
        var outcomes = new Outcome[settings.Runs];
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        try
        {
            Parallel.For(0, settings.Runs, options, run =>
            {
                outcomes[run] = RunOnce(recipe, settings, run, cancellation);
                runFinished?.Invoke();
            });
        }
        catch (AggregateException failures)
        {
            // Every run refuses the same settings, so one of them speaks for all.
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return new SimulationResult
        {
            Dimensions = recipe.Dimensions,
            Pairs = recipe.Pairs,
            PairsPerDuel = PairsPerDuel(recipe, settings),
            Runs = settings.Runs,
            StartLoss = outcomes.Average(o => o.StartLoss),
            GainMean = outcomes.Average(o => o.Gain),
            GainSd = settings.Runs > 1 ? outcomes.Select(o => o.Gain).StandardDeviation() : 0,
            OptimumCoverage = Share(outcomes.SelectMany(o => o.OptimaCovered)),
            MattersCoverage = Share(outcomes.SelectMany(o => o.MattersCovered)),
            GainCoverage = Share(outcomes.Select(o => o.GainCovered)),
            StatedGainMean = outcomes.Average(o => o.StatedGain?.Value),
            GainWidthMean = outcomes.Average(o => o.StatedGain?.High - o.StatedGain?.Low),
            MovedShare = Share(outcomes.Select(o => (bool?)o.HasMoved)),
            LeftByGuessMean = outcomes.Average(o => o.LeftByGuess),
            ForgoneMean = outcomes.Average(o => o.Forgone),
            BetterBasinShare = Share(outcomes.Select(o => o.IsInBetterBasin)),
            DeadAtStartShare = Share(outcomes.SelectMany(o => o.DeadAtStart)),
            PassedShare = Share(outcomes.Select(o => o.HasPassed)),
            ForecastMean = outcomes.Average(o => o.Forecast),
            LaterGainMean = outcomes.Average(o => o.LaterGain),
        };
    }

    private static IEnumerable<string> Problems(LandscapeRecipe recipe, SimulationSettings settings)
    {
        (string Name, long Value, long Most)[] counts =
        [
            ("dimensions", recipe.Dimensions, MostDimensions),
            ("pairs", recipe.Pairs, int.MaxValue),
            ("runs", settings.Runs, MostRuns),
            ("duels", settings.DuelsPerParameter ?? 1, int.MaxValue),
            ("in-flight", settings.InFlight, MostValuesInFlight / Math.Max(recipe.Dimensions, 1)),
        ];
        foreach (var (name, value, most) in counts.Where(count => count.Value < 1 || count.Value > count.Most))
        {
            yield return $"{name} is {value}: give a number from 1 to {most}.";
        }

        (string Name, double? Value)[] sizes = [("c-end", settings.CEnd), ("r-end", settings.REnd)];
        foreach (var (name, value) in sizes.Where(size => !ParameterRules.IsUsableSize(size.Value ?? 1)))
        {
            yield return $"{name} is {value}: give {ParameterRules.UsableSize}.";
        }

        if (!(Math.Abs(settings.Shift) <= LargestShift))
        {
            yield return $"shift is {settings.Shift}: give a number within ±{LargestShift:0e0}.";
        }
    }

    /// <summary>Rounded up, so that there are never more duels than were asked for.</summary>
    private static int PairsPerDuel(LandscapeRecipe recipe, SimulationSettings settings)
    {
        double pairsPerParameter = (double)recipe.Pairs / recipe.Dimensions;
        return settings.DuelsPerParameter is { } duels ? (int)Math.Ceiling(pairsPerParameter / duels) : 1;
    }

    private static Outcome RunOnce(
        LandscapeRecipe recipe, SimulationSettings settings, int run, CancellationToken cancellation)
    {
        var draws = new Draws(settings.Seed, DrawPurpose.Landscape, run);
        ulong seed = draws.NextBits();
        var landscape = recipe.Draw(new Survey(recipe.Dimensions, recipe.Pairs, settings.CEnd, draws));
        Parameter[] parameters = [.. landscape.Parameters.Select(p => Declared(p, settings))];
        int pairsPerDuel = PairsPerDuel(recipe, settings);
        double? tau = settings.Tau ?? landscape.Tau;
        var told = new OptimiserSettings(parameters, settings.Method, recipe.Pairs, seed, tau);
        var optimiser = Optimisers.Create(told with { PairsPerDuel = pairsPerDuel });
        var arena = new Arena(landscape, seed, settings.Shift) { PairsPerDuel = pairsPerDuel };
        double lossHalfway = 0;
        double? forecastHalfway = null;
        arena.AfterPair = pairs =>
        {
            if (pairs == recipe.Pairs / 2 && optimiser.Report() is { Forecast: { } forecast } early)
            {
                lossHalfway = arena.Loss([.. early.Parameters.Select(finding => finding.Value)]);
                forecastHalfway = forecast.Rest;
            }
        };
        arena.Play(optimiser, recipe.Pairs, settings.InFlight, cancellation);

        var findings = optimiser.Report();
        double[] values = [.. findings.Parameters.Select(finding => finding.Value)];
        double startLoss = arena.Loss([.. parameters.Select(p => p.Start)]);
        double gain = startLoss - arena.Loss(values);
        double leftByGuess = arena.Loss(findings.BestGuess is [] ? values : [.. findings.BestGuess]);
        bool?[] covered =
            [.. findings.Parameters.Zip(landscape.Optima, (f, x) => Covers(f.Optimum, x + settings.Shift))];
        return new Outcome(
            startLoss,
            gain,
            covered,
            [.. covered.Where((_, i) => findings.Parameters[i].Matters)],
            Covers(findings.Gain, gain),
            landscape.IsInBetterBasin?.Invoke(arena.Unshifted(values)))
        {
            DeadAtStart = [.. Enumerable.Range(0, values.Length).Where(landscape.IsDead)
                .Select(i => (bool?)(values[i] == parameters[i].Start))],
            StatedGain = findings.Gain,
            HasMoved = !values.SequenceEqual(parameters.Select(p => p.Start)),
            LeftByGuess = leftByGuess,
            Forgone = optimiser is AdaptiveOptimiser adaptive
                ? leftByGuess - arena.Loss([.. adaptive.Axes.Select(axis => axis.Best)])
                : null,
            HasPassed = settings.Rounds is { } rounds
                ? new RoundsTrial(arena, told).Passes(rounds, cancellation)
                : null,
            Forecast = forecastHalfway,
            LaterGain = forecastHalfway is null ? null : lossHalfway - arena.Loss(values),
        };
    }

    private static Parameter Declared(Parameter p, SimulationSettings settings) => p with
    {
        Start = p.Start + settings.Shift,
        Min = p.Min + settings.Shift,
        Max = p.Max + settings.Shift,
        CEnd = settings.CEnd ?? p.CEnd,
        REnd = settings.REnd ?? p.REnd,
    };

    private static bool? Covers(Estimate? estimate, double? truth) =>
        estimate is { } interval && truth is { } value ? interval.Low <= value && value <= interval.High : null;

    private static double? Share(IEnumerable<bool?> facts) =>
        facts.OfType<bool>().Average(isTrue => (double?)(isTrue ? 1 : 0));

    private sealed record Outcome(
        double StartLoss,
        double Gain,
        bool?[] OptimaCovered,
        bool?[] MattersCovered,
        bool? GainCovered,
        bool? IsInBetterBasin)
    {
        public required bool?[] DeadAtStart { get; init; }

        public required Estimate? StatedGain { get; init; }

        public required bool HasMoved { get; init; }

        public required double LeftByGuess { get; init; }

        public required double? Forgone { get; init; }

        public bool? HasPassed { get; init; }

        public double? Forecast { get; init; }

        public double? LaterGain { get; init; }
    }
}
