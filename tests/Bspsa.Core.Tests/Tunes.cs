using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Simulation;

namespace Bspsa.Core.Tests;

/// <summary>Small simulated tunes for the tests to inspect.</summary>
internal static class Tunes
{
    public static Parameter Float(string name, double start, double min, double max) =>
        new(name, start, min, max) { IsInteger = false };

    public static Landscape On(Parameter[] parameters, Func<ReadOnlySpan<double>, double> loss) =>
        new(parameters, new double?[parameters.Length], loss);

    /// <summary>Six integers from 0 to 400 that start 234 Elo below their optimum at 100.</summary>
    public static Landscape DetunedEngine()
    {
        double[] starts = [160, 30, 250, 280, 280, 20];
        return On([.. starts.Select((start, i) => new Parameter($"p{i}", start, 0, 400))], x =>
        {
            double loss = 0;
            for (int i = 0; i < x.Length; i++)
            {
                loss += 39 * Math.Log(1 + (2 * Math.Pow((x[i] - 100) / (starts[i] - 100), 2)), 3);
            }

            return loss;
        });
    }

    public static Findings Tune(Landscape landscape, Method method, long pairs, ulong seed = 1)
    {
        var optimiser = Optimisers.Create(new OptimiserSettings(landscape.Parameters, method, pairs, seed));
        new Arena(landscape, seed).Play(optimiser, pairs);
        return optimiser.Report();
    }

    public static double Left(Landscape landscape, Findings findings) =>
        landscape.Loss([.. findings.Parameters.Select(finding => finding.Value)]);

    public static SimulationResult Simulate(SimulationSettings settings) =>
        Simulator.Run(settings, null, CancellationToken.None);
}
