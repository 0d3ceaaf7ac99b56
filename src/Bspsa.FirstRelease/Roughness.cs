using System.Numerics.Tensors;

namespace Bspsa.FirstRelease;

/// <summary>
/// No shape fits a real loss exactly. What is left over, r, is a Brownian motion outwards from the best value, whose
/// variance grows as the expected loss changes. This folds r into the noise, turning the evidence into independent
/// readings z = W·g + N(0, 1) of a shape g at the knots.
/// </summary>
internal sealed class Roughness
{
    private const int Knots = Evidence.Capacity;

    // The misfit as a share of the loss: little near the optimum, and a lot at a cliff.
    private const double NearMisfit = 0.07;
    private const double FarMisfit = 0.7;
    private const double FarLoss = 4;

    // An integer with few values may be a choice among unrelated things: each step has this over the range squared.
    private const double StepMisfit = 0.15;

    // Of r at each point; negative below the anchor.
    private readonly double[] _signedVariance = new double[Lattice.Capacity];
    private readonly Table<double> _m = new(Knots, Knots);
    private readonly double[] _b = new double[Knots];

    public int Readings { get; private set; }

    public double[] Z { get; } = new double[Knots];

    public Table<double> W { get; } = new(Knots, Knots);

    /// <summary>Each reading's covariance with r at each point, so that E[r] = Bᵀ(z − W·g).</summary>
    public Table<double> B { get; } = new(Knots, Lattice.Capacity);

    /// <summary>The covariance of r at two points, before the readings.</summary>
    public double Prior(int i, int j)
    {
        double a = _signedVariance[i];
        double b = _signedVariance[j];
        return (a < 0) != (b < 0) ? 0 : double.MinNative(Math.Abs(a), Math.Abs(b));
    }

    public void Read(Profile profile, Lattice lattice, Outlook outlook)
    {
        SetVariances(profile, lattice, outlook.Scale, direction: 1);
        SetVariances(profile, lattice, outlook.Scale, direction: -1);
        TensorPrimitives.Multiply(profile.Evidence.M, outlook.Precision, _m.Cells);
        TensorPrimitives.Multiply(profile.Evidence.B, outlook.Precision / outlook.Scale, _b);
        double negligible = 1e-9 * (1 + TensorPrimitives.Max<double>(_m.Cells));
        for (Readings = 0; Readings < Knots && TakeReading(negligible); Readings++)
        {
            Whiten(lattice);
        }
    }

    private static double MisfitVariance(double loss) =>
        Math.Pow(loss * double.Lerp(NearMisfit, FarMisfit, loss / (loss + FarLoss)), 2);

    private void SetVariances(Profile profile, Lattice lattice, double scale, int direction)
    {
        double last = MisfitVariance(Math.Abs(profile.LossAt(lattice.Points[lattice.Anchor])) / scale);
        double perStep = profile.IsInteger ? Math.Pow(StepMisfit / Math.Pow(profile.Max - profile.Min, 2), 2) : 0;
        _signedVariance[lattice.Anchor] = 0;
        for (int i = lattice.Anchor + direction; i >= 0 && i < lattice.Count; i += direction)
        {
            double next = MisfitVariance(Math.Abs(profile.LossAt(lattice.Points[i])) / scale);
            double steps = lattice.Points[i] - lattice.Points[i - direction];
            double growth = (direction * Math.Abs(next - last)) + (steps * perStep);
            _signedVariance[i] = _signedVariance[i - direction] + growth;
            last = next;
        }
    }

    /// <summary>One step of Cholesky's method, on the largest pivot: a reading of f with noise of its own.</summary>
    private bool TakeReading(double negligible)
    {
        int pivot = 0;
        for (int i = 1; i < Knots; i++)
        {
            pivot = _m[i, i] > _m[pivot, pivot] ? i : pivot;
        }

        if (_m[pivot, pivot] <= negligible)
        {
            return false;
        }

        var row = W[Readings];
        double root = Math.Sqrt(_m[pivot, pivot]);
        TensorPrimitives.Divide(_m[pivot], root, row);
        Z[Readings] = _b[pivot] / root;
        TensorPrimitives.MultiplyAdd(row, -Z[Readings], _b, _b);
        for (int i = 0; i < Knots; i++)
        {
            TensorPrimitives.MultiplyAdd(row, -row[i], _m[i], _m[i]);
        }

        return true;
    }

    /// <summary>Takes from the new reading what it shares with the earlier ones through r (Gram and Schmidt).</summary>
    private void Whiten(Lattice lattice)
    {
        Span<double> raw = stackalloc double[Knots];
        var row = W[Readings];
        var b = B[Readings];
        row.CopyTo(raw);
        b.Clear();
        for (int k = 0; k < lattice.Knots.Length; k++)
        {
            for (int i = 0; raw[k] != 0 && i < lattice.Count; i++)
            {
                b[i] += raw[k] * Prior(lattice.Knots[k], i);
            }
        }

        for (int earlier = 0; earlier < Readings; earlier++)
        {
            double shared = AtKnots(raw, B[earlier], lattice);
            TensorPrimitives.MultiplyAdd(W[earlier], -shared, row, row);
            TensorPrimitives.MultiplyAdd(B[earlier], -shared, b, b);
            Z[Readings] -= shared * Z[earlier];
        }

        double sd = Math.Sqrt(1 + Math.Abs(AtKnots(raw, b, lattice)));
        TensorPrimitives.Divide(row, sd, row);
        TensorPrimitives.Divide(b, sd, b);
        Z[Readings] /= sd;
    }

    private static double AtKnots(ReadOnlySpan<double> reading, ReadOnlySpan<double> atPoints, Lattice lattice)
    {
        double sum = 0;
        for (int k = 0; k < lattice.Knots.Length; k++)
        {
            sum += reading[k] * atPoints[lattice.Knots[k]];
        }

        return sum;
    }
}
