using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>A grid of curvatures and widths, the paper's σ and s₁. A tune's parameters lie about one cell.</summary>
internal static class Prior
{
    public const int Levels = 18, Widths = 7, Cells = Levels * Widths, Far = Widths - 1;

    /// <summary>From a curvature that never shows to one that is ruinous within a twentieth of the unit.</summary>
    public static readonly double[] Curvatures = ByCell((level, _) => Math.Pow(1.9, level) / 80);

    /// <summary>The standard deviation of the way from start to optimum. A steeper parameter starts nearer.</summary>
    public static readonly double[] Distances = ByCell((level, width) =>
        width == Far ? 1.3 : Math.Min(0.17, Distance(width) * Math.Pow(Curvatures[level] / 1.9, -0.2)));

    /// <summary>The probability that a cell is the tune's.</summary>
    public static readonly double[] OfTune = Shares(ByCell((level, width) =>
        Bell(Curvatures[level] / UsualCurvature, 2) * Bell(Distance(width) / UsualDistance, 1.4)));

    /// <summary>That of each level, for each typical one. The long tails are for the dead and the giants.</summary>
    public static readonly double[][] OfLevel = Array.ConvertAll(Curvatures[..Levels], typical => Shares(
        [.. Curvatures[..Levels].Select(h => Bell(h / typical, CurvatureSpread) + (5e-5 * Math.Min(1, typical / h)))]));

    public static Span<double> OfWidth(double[] cells, int width) => cells.AsSpan(width * Levels, Levels);

    private static double[] ByCell(Func<int, int, double> value) =>
        [.. Enumerable.Range(0, Cells).Select(cell => value(cell % Levels, cell / Levels))];

    private static double Distance(int width) => 0.005 * Math.Pow(2, width);

    private static double Bell(double ratio, double logSd) => Math.Exp(-Math.Pow(Math.Log(ratio) / logSd, 2) / 2);

    private static double[] Shares(double[] weights) => Array.ConvertAll(weights, weight => weight / weights.Sum());
}
