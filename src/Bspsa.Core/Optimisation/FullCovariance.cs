using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bspsa.Core.Experiments;

namespace Bspsa.Core.Optimisation;

/// <summary>
/// S = U D Uᵀ, with U unit upper triangular and D diagonal, under Bierman's rank-one update: O(n²), in one pass over
/// U. D is only ever multiplied by positive numbers, so rounding cannot make S indefinite.
/// </summary>
internal sealed class FullCovariance : ICovariance
{
    private const int VectorWidth = 4;

    // U's columns one after another, each padded with zeros to whole vectors.
    private readonly double[] _u;
    private readonly double[] _d;
    private readonly double[] _paddedA;
    private readonly double[] _paddedGain;

    public FullCovariance(IReadOnlyList<double> variances)
    {
        _d = [.. variances];
        _u = new double[Enumerable.Range(0, _d.Length).Sum(ColumnLength)];
        _paddedA = new double[ColumnLength(_d.Length - 1)];
        _paddedGain = new double[_paddedA.Length];
        int start = 0;
        for (int j = 0; j < _d.Length; j++)
        {
            _u[start + j] = 1;
            start += ColumnLength(j);
        }
    }

    public void Update(ReadOnlySpan<double> a, double tauSquared, Span<double> gain)
    {
        a.CopyTo(_paddedA);
        Array.Clear(_paddedGain);
        var columns = Vectors(_u);

        // α grows to τ² + AᵀSA, and the gain to S A, a column at a time.
        double alpha = tauSquared;
        double inverseAlpha = 1 / alpha;
        for (int j = 0; j < _d.Length; j++)
        {
            var column = columns[..(ColumnLength(j) / VectorWidth)];
            columns = columns[column.Length..];
            double f = Dot(column, Vectors(_paddedA));
            double v = _d[j] * f;
            Exchange(column, -f * inverseAlpha, Vectors(_paddedGain), v);
            inverseAlpha = 1 / (alpha + (f * v));
            _d[j] *= alpha * inverseAlpha;
            alpha += f * v;
        }

        TensorPrimitives.Multiply(_paddedGain.AsSpan(0, _d.Length), inverseAlpha, gain);
    }

    public double[] Variances()
    {
        var variances = new double[_d.Length];
        var squared = new double[_d.Length];
        int start = 0;
        for (int j = 0; j < _d.Length; j++)
        {
            var column = _u.AsSpan(start, j + 1);
            TensorPrimitives.Multiply(column, column, squared);
            TensorPrimitives.MultiplyAdd(squared, _d[j], variances, variances);
            start += ColumnLength(j);
        }

        return variances;
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(_d);
        walk.Visit(_u);
    }

    private static int ColumnLength(int j) => (j + VectorWidth) & -VectorWidth;

    private static Span<Vector256<double>> Vectors(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    private static double Dot(ReadOnlySpan<Vector256<double>> column, ReadOnlySpan<Vector256<double>> a)
    {
        a = a[..column.Length];
        var sum = Vector256<double>.Zero;
        for (int i = 0; i < column.Length; i++)
        {
            sum += column[i] * a[i];
        }

        return Vector256.Sum(sum);
    }

    /// <summary>column ← column + λ·gain and gain ← gain + v·column, each from the other's old value.</summary>
    private static void Exchange(Span<Vector256<double>> column, double lambda, Span<Vector256<double>> gain, double v)
    {
        gain = gain[..column.Length];
        for (int i = 0; i < column.Length; i++)
        {
            var oldColumn = column[i];
            var oldGain = gain[i];
            column[i] = oldColumn + (oldGain * lambda);
            gain[i] = oldGain + (oldColumn * v);
        }
    }
}
