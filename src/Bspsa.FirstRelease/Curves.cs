using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace Bspsa.FirstRelease;

/// <summary>
/// The posterior mean and covariance of one parameter's loss at the lattice's points, from curves
/// taken at even steps through the hypotheses. Only differences between points mean anything.
/// </summary>
internal sealed class Curves
{
    private const int Count = 128;
    private const int PaddedPoints = (Lattice.Capacity + Lanes.Most - 1) & -Lanes.Most;
    private const float GreatestLoss = 1e5f;

    // Multiples of an irrational number spread evenly over [0, 1) and need no random draws.
    private static readonly double[] LevelQuantiles = Spaced((Math.Sqrt(5) - 1) / 2);
    private static readonly double[] Deviations = [.. Spaced(Math.Sqrt(2) - 1).Select(u => Normal.InvCDF(0, 1, u))];

    private readonly float[] _optimum = new float[Count];
    private readonly float[] _x = new float[PaddedPoints];
    private readonly float[] _curve = new float[PaddedPoints];
    private readonly float[] _weight = new float[Count];
    private readonly float[] _scratch = new float[Count];
    private readonly Table<float> _loss = new(Lattice.Capacity, Count);
    private readonly Table<float> _misfit = new(Evidence.Capacity, Count);
    private readonly double[] _mean = new double[Lattice.Capacity];
    private int _points;

    public ReadOnlySpan<double> Mean => _mean.AsSpan(0, _points);

    public Table<double> Covariance { get; } = new(Lattice.Capacity, Lattice.Capacity);

    /// <summary>The variance of f(i) − f(j).</summary>
    public double Variance(int i, int j) =>
        double.MaxNative(Covariance[i, i] + Covariance[j, j] - (2 * Covariance[i, j]), 0);

    /// <summary>The optimum that this share of the curves lie below, in units from the anchor.</summary>
    public double OptimumQuantile(double share) => _optimum[(int)(share * Count)];

    public void Draw(Profile profile, Lattice lattice, Roughness roughness, Hypotheses hypotheses)
    {
        _points = lattice.Count;
        for (int i = 0; i < _points; i++)
        {
            _x[i] = (float)((lattice.Points[i] - lattice.Points[lattice.Anchor]) / profile.Unit);
        }

        Choose(hypotheses);
        AddRoughness(lattice, roughness);
        SetMoments(lattice.Anchor, roughness);
    }

    private static double[] Spaced(double step) => [.. Enumerable.Range(0, Count).Select(i => (0.5 + (i * step)) % 1)];

    /// <summary>Cell by cell, so that the optima come out in order and evenly sampled.</summary>
    private void Choose(Hypotheses hypotheses)
    {
        double step = TensorPrimitives.Sum<float>(hypotheses.Tilted) / Count;
        double passed = 0;
        int curve = 0;
        for (int cell = 0; cell < Lattice.Cells; cell++)
        {
            for (int hypothesis = cell; hypothesis < Hypotheses.Count; hypothesis += Lattice.Cells)
            {
                passed += hypotheses.Tilted[hypothesis];
                for (; curve < Count && (curve + 0.5) * step <= passed; curve++)
                {
                    Take(curve, hypothesis, hypotheses);
                }
            }
        }

        TensorPrimitives.Divide(_weight, TensorPrimitives.Sum<float>(_weight), _weight);
    }

    private void Take(int curve, int hypothesis, Hypotheses hypotheses)
    {
        int level = 0;
        double left = LevelQuantiles[curve] * hypotheses.Tilted[hypothesis];
        while (level < Hypotheses.Levels - 1
            && (left -= hypotheses.Weight(level, hypothesis) * Hypotheses.Importance(level)) > 0)
        {
            level++;
        }

        var (shape, cell) = Math.DivRem(hypothesis, Lattice.Cells);
        _optimum[curve] = hypotheses.Optima[cell];
        _weight[curve] = 1 / Hypotheses.Importance(level);
        float amplitude = Hypotheses.Scale(shape) * hypotheses.Amplitude(level, hypothesis, (float)Deviations[curve]);
        Span<Vector<float>> x = Lanes.Of(_x), loss = Lanes.Of(_curve);
        var optimum = new Vector<float>(_optimum[curve]);
        for (int i = 0; i * Vector<float>.Count < _points; i++)
        {
            loss[i] = Vector.MinNative(Shape.All[shape].Loss(x[i] - optimum) * amplitude, new(GreatestLoss));
        }

        for (int i = 0; i < _points; i++)
        {
            _loss[i, curve] = _curve[i];
        }
    }

    /// <summary>g ← g + Bᵀ(z − W·g): each curve bends towards the readings that it misses.</summary>
    private void AddRoughness(Lattice lattice, Roughness roughness)
    {
        for (int r = 0; r < roughness.Readings; r++)
        {
            _misfit[r].Fill((float)roughness.Z[r]);
            for (int k = 0; k < lattice.Knots.Length; k++)
            {
                float weight = (float)-roughness.W[r, k];
                TensorPrimitives.MultiplyAdd(_loss[lattice.Knots[k]], weight, _misfit[r], _misfit[r]);
            }
        }

        for (int i = 0; i < _points; i++)
        {
            for (int r = 0; r < roughness.Readings; r++)
            {
                TensorPrimitives.MultiplyAdd(_misfit[r], (float)roughness.B[r, i], _loss[i], _loss[i]);
            }
        }
    }

    /// <summary>The covariance is that among the curves, plus what the readings leave of the roughness's.</summary>
    private void SetMoments(int anchor, Roughness roughness)
    {
        _loss[anchor].CopyTo(_scratch);
        for (int i = 0; i < _points; i++)
        {
            TensorPrimitives.Subtract(_loss[i], _scratch, _loss[i]);
            _mean[i] = TensorPrimitives.Dot<float>(_loss[i], _weight);
            TensorPrimitives.Subtract(_loss[i], (float)_mean[i], _loss[i]);
        }

        for (int i = 0; i < _points; i++)
        {
            TensorPrimitives.Multiply(_loss[i], _weight, _scratch);
            for (int j = 0; j <= i; j++)
            {
                Covariance[i, j] = Covariance[j, i] =
                    TensorPrimitives.Dot<float>(_scratch, _loss[j]) + roughness.Prior(i, j);
            }
        }

        for (int r = 0; r < roughness.Readings; r++)
        {
            var b = roughness.B[r][.._points];
            for (int i = 0; i < _points; i++)
            {
                TensorPrimitives.MultiplyAdd(b, -b[i], Covariance[i][.._points], Covariance[i]);
            }
        }
    }
}
