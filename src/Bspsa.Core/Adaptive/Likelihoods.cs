using System.Numerics.Tensors;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// How well each cell of the <see cref="PriorGrid"/> explains one parameter's games. Each likelihood is a share of the
/// largest. One instance serves all the parameters in turn.
/// </summary>
internal sealed class Likelihoods(SkewPrior skew)
{
    // Of a logarithm, so that no share is too small to divide by, or too large to add up.
    private const double WidestGap = 60;

    private readonly CellPosterior[] _posteriors = new CellPosterior[PriorGrid.Cells];
    private readonly double[] _ofOwnCell = new double[PriorGrid.Cells];
    private readonly double[] _ofTuneCell = new double[PriorGrid.Cells];

    /// <summary>The logarithm of the largest.</summary>
    public double LogPeak { get; private set; }

    /// <summary>The likelihood of its doing nothing.</summary>
    public double OfBeingDead { get; private set; }

    public ReadOnlySpan<CellPosterior> Posteriors => _posteriors;

    /// <summary>L(j), were j the parameter's own cell.</summary>
    public ReadOnlySpan<double> OfOwnCell => _ofOwnCell;

    /// <summary>L(t), were it live, and t the tune's typical cell.</summary>
    public ReadOnlySpan<double> OfTuneCell => _ofTuneCell;

    /// <summary>Turns logarithms into shares of the largest, whose logarithm it gives.</summary>
    public static double Exponentiate(Span<double> logs)
    {
        double peak = TensorPrimitives.Max<double>(logs);
        TensorPrimitives.Subtract(logs, peak, logs);
        TensorPrimitives.Max(logs, -WidestGap, logs);
        TensorPrimitives.Exp(logs, logs);
        return peak;
    }

    /// <summary>Equation 8: sets each likelihoods[t] to δ + (1 − δ) L(t).</summary>
    public void LiveOrDead(double deadShare, Span<double> likelihoods)
    {
        TensorPrimitives.Multiply(_ofTuneCell, 1 - deadShare, likelihoods);
        TensorPrimitives.Add(likelihoods, deadShare * OfBeingDead, likelihoods);
    }

    public void Measure(Axis axis, double scale)
    {
        // Equation 7, for each cell.
        for (int cell = 0; cell < PriorGrid.Cells; cell++)
        {
            double h = scale * PriorGrid.Curvatures[cell];
            double slopeSd = h * PriorGrid.Distances[cell];
            _posteriors[cell] = axis.IsSwitch ? SolveSwitch(axis, h, slopeSd) : SolveNumber(axis, h, slopeSd);
            _ofOwnCell[cell] = _posteriors[cell].LogLikelihood;
        }

        LogPeak = Exponentiate(_ofOwnCell);
        OfBeingDead = Math.Exp(Math.Min(-LogPeak, WidestGap));

        // Equation 8: L(t) = Σ P(j | t) L(j).
        PriorGrid.AverageAround(_ofOwnCell, _ofTuneCell);
    }

    /// <summary>A switch has no shape, so its h may have either sign.</summary>
    private static CellPosterior SolveSwitch(Axis axis, double h, double slopeSd) =>
        CellPosterior.Solve(axis.Evidence, prior: default, slopeSd, Cubic.OnlyH, otherSd: h);

    /// <summary>g = h (z − optimum), with the optimum expected at the origin, and k = h · skew.</summary>
    private CellPosterior SolveNumber(Axis axis, double h, double slopeSd)
    {
        var prior = h * new Cubic(axis.Z - axis.Origin, 1, axis.Coordinate.Outward * skew.Mean);
        return CellPosterior.Solve(axis.Evidence, prior, slopeSd, Cubic.OnlyK, otherSd: h * skew.Sd);
    }
}
