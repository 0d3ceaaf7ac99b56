using System.Numerics.Tensors;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// A grid of curvatures and widths, the paper's 1/σ² and s₁. Each parameter has a cell j of its own, and those of one
/// tune lie about a typical cell t. A cell's number is width · Levels + level.
/// </summary>
internal static class PriorGrid
{
    public const int Cells = Levels * Widths;

    // The levels go from a curvature that never shows to one that is ruinous within a twentieth of the unit.
    private const int Levels = 18;
    private const double LevelRatio = 1.9;
    private const double ScaleOverLeastCurvature = 80;

    private const int Widths = 7;
    private const double WidthRatio = 2;
    private const double LeastDistance = 0.005;
    private const double MostDistance = 0.17;

    // A steeper parameter starts nearer: a width's distance holds at this curvature, and goes by this power of it.
    private const double NominalCurvature = 1.9;
    private const double DistanceExponent = -0.2;

    // The last width is for the few optima that may be anywhere, even beyond the range.
    private const int FarWidth = Widths - 1;
    private const double FarDistance = 1.3;
    private const double FarShare = 0.006;

    // Of real tunes, give or take a factor of seven.
    private const double UsualCurvature = 0.7;
    private const double UsualCurvatureLogSd = 2;

    // From start to optimum, likewise, give or take a factor of four.
    private const double UsualDistance = 0.07;
    private const double UsualDistanceLogSd = 1.4;

    // Curvatures differ a hundredfold within one tune. The level tails are for giants: without them, one giant
    // would make all the others seem dead.
    private const double CurvatureLogSdInTune = 1.5;
    private const double TailHeight = 0.002;

    /// <summary>Each cell's h, in the scale.</summary>
    public static readonly double[] Curvatures = ByCell((level, _) => Curvature(level));

    /// <summary>Each cell's s₁: the standard deviation of the way from the start to the optimum.</summary>
    public static readonly double[] Distances = ByCell(Distance);

    /// <summary>Equation 8's P(t).</summary>
    public static readonly double[] OfTune = Shares(ByCell(Typicality));

    /// <summary>For each typical level, the probability of each level.</summary>
    private static readonly double[][] LevelsAround = [.. Enumerable.Range(0, Levels).Select(SharesAround)];

    /// <summary>
    /// Sets each means[t] to Σ P(j | t) values[j]. A parameter has the tune's width, unless it is one of the far ones.
    /// </summary>
    public static void AverageAround(double[] values, double[] means)
    {
        for (int level = 0; level < Levels; level++)
        {
            double far = TensorPrimitives.Dot<double>(LevelsAround[level], OfWidth(values, FarWidth));
            for (int width = 0; width < Widths; width++)
            {
                double near = TensorPrimitives.Dot<double>(LevelsAround[level], OfWidth(values, width));
                means[(width * Levels) + level] = double.Lerp(near, far, FarShare);
            }
        }
    }

    /// <summary>Adds P(j | t) · weight to each sums[j].</summary>
    public static void SpreadAround(int tuneCell, double weight, double[] sums)
    {
        double[] levels = LevelsAround[tuneCell % Levels];
        var near = OfWidth(sums, tuneCell / Levels);
        var far = OfWidth(sums, FarWidth);
        TensorPrimitives.MultiplyAdd(levels, (1 - FarShare) * weight, near, near);
        TensorPrimitives.MultiplyAdd(levels, FarShare * weight, far, far);
    }

    private static Span<double> OfWidth(double[] cells, int width) => cells.AsSpan(width * Levels, Levels);

    private static double[] ByCell(Func<int, int, double> ofLevelAndWidth) =>
        [.. Enumerable.Range(0, Cells).Select(cell => ofLevelAndWidth(cell % Levels, cell / Levels))];

    private static double Curvature(int level) => Math.Pow(LevelRatio, level) / ScaleOverLeastCurvature;

    private static double NominalDistance(int width) => LeastDistance * Math.Pow(WidthRatio, width);

    private static double Distance(int level, int width)
    {
        if (width == FarWidth)
        {
            return FarDistance;
        }

        double nearness = Math.Pow(Curvature(level) / NominalCurvature, DistanceExponent);
        return Math.Min(MostDistance, NominalDistance(width) * nearness);
    }

    private static double Typicality(int level, int width) =>
        LogBell(Curvature(level) / UsualCurvature, UsualCurvatureLogSd)
        * LogBell(NominalDistance(width) / UsualDistance, UsualDistanceLogSd);

    private static double[] SharesAround(int typicalLevel)
    {
        double typical = Curvature(typicalLevel);
        var weights = new double[Levels];
        for (int level = 0; level < Levels; level++)
        {
            weights[level] = LogBell(Curvature(level) / typical, CurvatureLogSdInTune) + TailHeight;
        }

        return Shares(weights);
    }

    /// <summary>A normal curve in the ratio's logarithm, with a height of 1.</summary>
    private static double LogBell(double ratio, double logSd) => Math.Exp(-Math.Pow(Math.Log(ratio) / logSd, 2) / 2);

    private static double[] Shares(double[] weights)
    {
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }
}
