using Bspsa.Core.Experiments;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Passes evidence from tune to tune. The two may have different coordinates, so it travels as the normal equations of
/// the losses f at a few values, the knots. With Φ the cubic's basis at the knots, f = Φ θ.
/// </summary>
internal static class Handover
{
    // After a new build or clock, a curvature may have changed.
    private const double DoubtedWeight = 0.25;

    // So many fix a cubic.
    private const int KnotCount = 4;

    public static Inheritance Give(Axis[] axes, long pairs, double tau) =>
        new(axes.ToDictionary(axis => axis.Parameter.Name, axis => CurveOf(axis, tau)), pairs, tau);

    public static void Take(Axis axis, Inheritance earlier)
    {
        if (!earlier.Parameters.TryGetValue(axis.Parameter.Name, out var curve))
        {
            return;
        }

        double unit = Math.Clamp(curve.Unit, axis.Coordinate.Unit, axis.Coordinate.Range);
        var coordinate = axis.Coordinate with { Unit = unit };
        if (!earlier.IsDoubted)
        {
            axis.Relocate(coordinate, coordinate.ToZ(curve.Origin), coordinate.ToZ(curve.Value));
            axis.Inherit(EvidenceOf(axis, curve, earlier.Tau));
            return;
        }

        // The optimum is sought again from the start. Only the shape carries over, and a switch has none.
        axis.Relocate(coordinate, origin: 0, z: 0);
        axis.Inherit(axis.IsSwitch ? default : DoubtedWeight * EvidenceOf(axis, curve, earlier.Tau).WithoutSlope());
    }

    /// <summary>With θ = P f, the evidence about f is PᵀMP and Pᵀb.</summary>
    private static InheritedCurve CurveOf(Axis axis, double tau)
    {
        double[] knots = KnotsOf(axis);
        var p = BasisAt(axis, knots).PseudoInverse();
        var evidence = tau * tau * axis.Evidence;
        var m = p.Transpose() * Rows(evidence.M.G, evidence.M.H, evidence.M.K) * p;
        var b = Rows(evidence.B) * p;

        var coordinate = axis.Coordinate;
        return new InheritedCurve(
            Origin: coordinate.ToX(axis.Origin),
            Value: coordinate.ToX(axis.Z),
            Unit: coordinate.Unit < coordinate.Range ? coordinate.Unit : 0,
            knots,
            b.ToRowMajorArray(),
            m.ToRowMajorArray());
    }

    /// <summary>The evidence about θ is ΦᵀMΦ and Φᵀb.</summary>
    private static Evidence EvidenceOf(Axis axis, InheritedCurve curve, double tau)
    {
        int count = curve.Knots.Length;
        var phi = BasisAt(axis, curve.Knots);
        var m = phi.Transpose() * CreateMatrix.Dense(count, count, curve.M) * phi;
        var b = CreateMatrix.Dense(1, count, curve.B) * phi;
        return Math.Pow(tau, -2) * new Evidence(new Matrix3(Row(m, 0), Row(m, 1), Row(m, 2)), Row(b, 0));
    }

    private static double[] KnotsOf(Axis axis)
    {
        if (axis.IsSwitch)
        {
            return [.. axis.SwitchValues];
        }

        double low = axis.Coordinate.ToX(axis.Z - DuelPlanner.WidestC);
        double high = axis.Coordinate.ToX(axis.Z + DuelPlanner.WidestC);
        return Generate.LinearSpaced(KnotCount, low, high);
    }

    /// <summary>Φ, less its mean, since only differences of the loss are ever seen.</summary>
    private static Matrix<double> BasisAt(Axis axis, double[] knots)
    {
        var rows = new Cubic[knots.Length];
        for (int i = 0; i < knots.Length; i++)
        {
            Cubic sum = default;
            foreach (double other in knots)
            {
                sum += axis.Contrast(knots[i], other);
            }

            rows[i] = 1.0 / knots.Length * sum;
        }

        return Rows(rows);
    }

    private static Matrix<double> Rows(params Cubic[] rows) =>
        CreateMatrix.DenseOfRowArrays(rows.Select(row => new[] { row.G, row.H, row.K }));

    private static Cubic Row(Matrix<double> matrix, int row) => new(matrix[row, 0], matrix[row, 1], matrix[row, 2]);
}
