using Bspsa.Core;

namespace Bspsa.Simulation;

/// <summary>A fit to 30,000 real pairs at depth 2, of the weights in config/detuned-stockfish.csv.</summary>
internal static class FittedStockfish
{
    // Where the weights of config/stockfish-short.csv begin.
    private const int FirstOfShort = 14;

    public static readonly LandscapeRecipe[] Recipes =
    [
        new("stockfish", 29, 2000, survey => Of(survey.Dimensions, first: 0)),
        new("short", 14, 1200, survey => Of(survey.Dimensions, FirstOfShort)),
    ];

    private static readonly (double Size, double Optimum, double Skew)[] Weights =
    [
        (74.4, -0.291, 0.2), (14.0, -0.212, 1.0), (42.2, 0.194, -1.4), (10.9, 0.057, -2.6), (23.0, 0.232, -1.0),
        (8.1, 0.035, -2.8), (3.2, -0.012, -1.7), (2.0, 0.090, -0.5), (7.1, -0.134, -1.3), (3.6, 0.230, -1.7),
        (4.9, 0.155, -1.0), (7.5, -0.184, -1.3), (1.2, 0.105, -1.0), (1.2, 0.099, -1.0), (4.1, 0.243, -0.8),
        (4.2, -0.189, 0.2), (23.4, 0.145, -0.7), (6.4, 0.064, -2.0), (11.7, 0.238, -2.0), (4.2, 0.165, -1.8),
        (13.4, -0.125, 0.1), (1.4, -0.154, -0.8), (22.0, -0.103, -1.6), (2.5, 0.289, -0.4), (13.6, 0.054, -1.9),
        (2.0, -0.239, -0.9), (4.9, -0.174, -1.9), (2.5, -0.187, -1.6), (7.4, 0.045, 0.3),
    ];

    /// <summary>More than 29 parameters repeat the weights.</summary>
    private static Landscape Of(int dimensions, int first) => new(
        [.. Enumerable.Range(1, dimensions).Select(i => new Parameter($"x{i}", 0, -0.5, 0.5) { IsInteger = false })],
        [.. Enumerable.Range(first, dimensions).Select(i => Weights[i % Weights.Length].Optimum)],
        x => Loss(x, first))
    {
        Referee = Referees.Shallow,
    };

    /// <summary>Each loss leans one way and straightens from 0.15 on, and they hide one another a little.</summary>
    private static double Loss(ReadOnlySpan<double> x, int first)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            var (size, optimum, skew) = Weights[(first + i) % Weights.Length];
            double u = (Math.Exp(skew * (x[i] - optimum)) - 1) / skew / 0.15;
            sum += size * (Math.Sqrt(1 + (u * u)) - 1);
        }

        return 900 * Math.Log(1 + (sum / 900));
    }
}
