using Bspsa.Core;

namespace Bspsa.Simulation;

/// <summary>The mean and standard deviation of the Elo gained, in our runs and as published.</summary>
internal sealed record PaperCell(
    Method Method,
    int Dimensions,
    double GainMean,
    double GainSd,
    double PublishedMean,
    double PublishedSd)
{
    /// <summary>Ours minus the published mean, in standard errors of the difference.</summary>
    public double StandardErrors =>
        (GainMean - PublishedMean) / Math.Sqrt(((GainSd * GainSd) + (PublishedSd * PublishedSd)) / PaperTable.Runs);
}

/// <summary>Repeats the simulations of Ivec and Vojnović's table.</summary>
internal static class PaperTable
{
    public const int Runs = 50;

    public static IReadOnlyList<(Method Method, int Dimensions, double Mean, double Sd)> Published { get; } =
    [
        (Method.Spsa, 1, 1.99944, 0.00071),
        (Method.Spsa, 4, 1.9929, 0.0044),
        (Method.Spsa, 16, 1.9048, 0.0331),
        (Method.Spsa, 64, 1.2616, 0.1159),
        (Method.Bspsas, 1, 1.99970, 0.00042),
        (Method.Bspsas, 4, 1.9951, 0.0035),
        (Method.Bspsas, 16, 1.9333, 0.0256),
        (Method.Bspsas, 64, 1.2525, 0.1093),
        (Method.Bspsa, 1, 1.99968, 0.00044),
        (Method.Bspsa, 4, 1.9953, 0.0033),
        (Method.Bspsa, 16, 1.9303, 0.0243),
        (Method.Bspsa, 64, 1.2683, 0.1054),
    ];

    public static int TotalRuns => Runs * Published.Count;

    /// <summary>The cells row by row, as the paper prints them.</summary>
    public static IReadOnlyList<PaperCell> Run(ulong seed, Action? runFinished, CancellationToken cancellation) =>
    [
        .. Published.Select(cell =>
        {
            var settings = new SimulationSettings("paper", cell.Method)
            {
                Dimensions = cell.Dimensions,
                Runs = Runs,
                Seed = seed,
            };
            var ours = Simulator.Run(settings, runFinished, cancellation);
            return new PaperCell(cell.Method, cell.Dimensions, ours.GainMean, ours.GainSd, cell.Mean, cell.Sd);
        }),
    ];
}
