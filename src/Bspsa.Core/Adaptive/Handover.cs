using Bspsa.Core.Experiments;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static MathNet.Numerics.LinearAlgebra.CreateMatrix;

namespace Bspsa.Core.Adaptive;

/// <summary>Passes evidence from tune to tune, as normal equations of the loss at a few values, the knots.</summary>
internal static class Handover
{
    private const double DoubtedWeight = 0.25; // After a new build or clock, a curvature may have changed.

    public static Inheritance Give(Axis[] axes, long pairs, double tau) =>
        new(axes.ToDictionary(axis => axis.Parameter.Name, axis => Curve(axis, tau)), pairs, tau);

    /// <summary>With Φ the cubic's terms at the knots, the evidence is ΦᵀMΦ and Φᵀb.</summary>
    public static void Take(Axis axis, Inheritance? whole)
    {
        if (whole?.Parameters.GetValueOrDefault(axis.Parameter.Name) is not { } curve)
        {
            return;
        }

        var ruler = axis.Ruler = axis.Ruler with { Unit = Math.Clamp(curve.Unit, axis.Ruler.Unit, axis.Ruler.Range) };
        axis.Origin = whole.IsDoubted ? 0 : ruler.ToZ(curve.Origin);
        axis.MoveTo(whole.IsDoubted ? 0 : ruler.ToZ(curve.Value));
        var (phi, count) = (Terms(axis, curve.Knots), curve.Knots.Length);
        var (m, b) = (phi.Transpose() * Dense(count, count, curve.M) * phi, Dense(1, count, curve.B) * phi);
        var evidence = Math.Pow(whole.Tau, -2) * new Evidence(new(Row(m, 0), Row(m, 1), Row(m, 2)), Row(b, 0));
        axis.Evidence = !whole.IsDoubted ? evidence : axis.IsSwitch ? default : DoubtedWeight * evidence.WithoutSlope();
    }

    /// <summary>A cubic is fixed by its losses f at four knots: θ = P f.</summary>
    private static InheritedCurve Curve(Axis axis, double tau)
    {
        var (ruler, (m, b)) = (axis.Ruler, tau * tau * axis.Evidence);
        var (low, high) = (ruler.ToX(axis.Z - Constants.WidestC), ruler.ToX(axis.Z + Constants.WidestC));
        double[] knots = axis.IsSwitch ? [.. axis.SwitchValues] : Generate.LinearSpaced(4, low, high);
        var p = Terms(axis, knots).PseudoInverse();
        return new(
            ruler.ToX(axis.Origin), ruler.ToX(axis.Z), ruler.Unit < ruler.Range ? ruler.Unit : 0, knots,
            (Rows(b) * p).ToRowMajorArray(), (p.Transpose() * Rows(m.G, m.H, m.K) * p).ToRowMajorArray());
    }

    /// <summary>Φ, less its mean, since only differences of the loss are ever seen.</summary>
    private static Matrix<double> Terms(Axis axis, double[] knots) => Rows(Array.ConvertAll(
        knots, x => 1.0 / knots.Length * knots.Aggregate(default(Cubic), (sum, y) => sum + axis.Contrast(x, y))));

    private static Matrix<double> Rows(params Cubic[] rows) =>
        DenseOfRowArrays(rows.Select(row => new[] { row.G, row.H, row.K }));

    private static Cubic Row(Matrix<double> matrix, int row) => new(matrix[row, 0], matrix[row, 1], matrix[row, 2]);
}
