using System.Numerics;
using System.Numerics.Tensors;

namespace Bspsa.FirstRelease;

/// <summary>
/// Weighs every shape, at every cell for the optimum, at every level of amplitude, against one parameter's readings.
/// The priors over the three are pooled across the parameters.
/// </summary>
internal sealed class Hypotheses(Priors priors)
{
    // Each level is a normal distribution this wide for its mean, so that together they leave no gaps.
    private const float LevelSd = 0.42f;
    private const float LeastShareOfLevel = 0.3f;

    // Scales the weights away from the least that a float can hold.
    private const float Headroom = 1e20f;
    private const int Cells = Lattice.Cells;

    private static readonly float[] Amplitudes = Priors.Amplitudes;
    private static readonly double[] Widths = Priors.Widths;
    private static readonly float[] Scales = [.. Shape.All.Select(shape => shape.Scale)];

    private readonly Table<double> _cellByWidth = new(Widths.Length, Cells);
    private readonly Table<double> _cellByLevel = new(Levels, Cells);
    private readonly float[] _optima = new float[Cells];
    private readonly Table<float> _atKnots = new(Evidence.Capacity, Count);
    private readonly float[] _reading = new float[Count];
    private readonly float[] _b = new float[Count];
    private readonly float[] _m = new float[Count];
    private readonly float[] _posterior = new float[Count];
    private readonly double[] _levelPosterior = new double[Levels];
    private readonly double[] _shapePosterior = new double[Shape.All.Length];
    private readonly Table<float> _logFit = new(Levels, Count);
    private readonly Table<float> _weights = new(Levels, Count);

    public static int Levels => Amplitudes.Length;

    /// <summary>A hypothesis is a shape and a cell, numbered shape by shape.</summary>
    public static int Count => Shape.All.Length * Cells;

    /// <summary>Each hypothesis's posterior with each level weighted by its <see cref="Importance"/>.</summary>
    public float[] Tilted { get; } = new float[Count];

    /// <summary>Each cell's posterior, in some proportion.</summary>
    public double[] CellPosterior { get; } = new double[Cells];

    /// <summary>Each cell's centre, in units from the anchor.</summary>
    public ReadOnlySpan<float> Optima => _optima;

    /// <summary>A steep loss may be unlikely and still decide the best value, so it is sampled more often.</summary>
    public static float Importance(int level) => MathF.Sqrt(Amplitudes[level]);

    public static float Scale(int shape) => Scales[shape];

    public double TypicalAmplitude()
    {
        double sum = 0;
        for (int level = 0; level < Levels; level++)
        {
            sum += _levelPosterior[level] * Math.Log(Amplitudes[level]);
        }

        return Math.Exp(sum / TensorPrimitives.Sum<double>(_levelPosterior));
    }

    /// <summary>The expected size of a bowl's skew, counting the other shapes as having none.</summary>
    public double TypicalSkew()
    {
        double sum = 0;
        for (int shape = 0; shape < Shape.All.Length; shape++)
        {
            float skew = Shape.All[shape].Kind == ShapeKind.Bowl ? Shape.All[shape].Skew : 0;
            sum += _shapePosterior[shape] * Math.Abs(skew);
        }

        return sum / TensorPrimitives.Sum<double>(_shapePosterior);
    }

    public float Weight(int level, int hypothesis) => _weights[level, hypothesis];

    /// <summary>The amplitude that is this many standard deviations from its posterior mean.</summary>
    public float Amplitude(int level, int hypothesis, float deviations)
    {
        float prior = LevelPrecision(level);
        float variance = 1 / (_m[hypothesis] + prior);
        float mean = (_b[hypothesis] + (prior * Amplitudes[level])) * variance;
        return Math.Max(mean + (deviations * MathF.Sqrt(variance)), LeastShareOfLevel * Amplitudes[level]);
    }

    public void Weigh(Profile profile, Lattice lattice, Roughness roughness)
    {
        SetPrior(profile, lattice);
        SetLosses(profile, lattice);
        Project(roughness, lattice.Knots.Length);
        for (int level = 0; level < Levels; level++)
        {
            Fit(level);
        }

        // The floor keeps the weights clear of subnormal numbers, which are slow.
        var fit = _logFit.Cells;
        TensorPrimitives.Subtract(fit, TensorPrimitives.Max<float>(fit), fit);
        TensorPrimitives.Max(fit, -55, fit);
        TensorPrimitives.Exp(fit, fit);
        TensorPrimitives.Multiply(_weights.Cells, fit, _weights.Cells);
        Marginalise();
    }

    private static float LevelPrecision(int level) => 1 / (LevelSd * LevelSd * Amplitudes[level] * Amplitudes[level]);

    private void SetPrior(Profile profile, Lattice lattice)
    {
        Span<double> distances = stackalloc double[Cells + 1];
        Span<double> below = stackalloc double[Cells + 1];
        TensorPrimitives.Subtract(lattice.Edges, profile.Start, distances);

        // A unit that has shrunk to fit a narrow optimum says nothing against that optimum's being far from the start.
        double unit = Math.Max(profile.Unit, Math.Abs(profile.Belief.Value - profile.Start) * 2);
        TensorPrimitives.Divide(distances, unit, distances);
        Array.Clear(_cellByLevel.Cells);
        for (int width = 0; width < Widths.Length; width++)
        {
            ShareBelow(width, distances, below);
            TensorPrimitives.Subtract(below[1..], below[..Cells], _cellByWidth[width]);
            TensorPrimitives.Max(_cellByWidth[width], 1e-9, _cellByWidth[width]);
            for (int level = 0; level < Levels; level++)
            {
                double share = priors.Size.Weights[(level * Widths.Length) + width];
                TensorPrimitives.MultiplyAdd(_cellByWidth[width], share, _cellByLevel[level], _cellByLevel[level]);
            }
        }
    }

    /// <summary>A logistic distribution with the width as its standard deviation; the last is log-uniform.</summary>
    private static void ShareBelow(int width, ReadOnlySpan<double> distances, Span<double> below)
    {
        if (width < Widths.Length - 1)
        {
            TensorPrimitives.Multiply(distances, Math.PI / Math.Sqrt(3) / Widths[width], below);
            TensorPrimitives.Clamp(below, -40, 40, below);
            TensorPrimitives.Sigmoid(below, below);
            return;
        }

        TensorPrimitives.Divide(distances, Widths[^1], below);
        TensorPrimitives.Asinh(below, below);
        TensorPrimitives.Divide(below, below[^1] - below[0], below);
    }

    private void SetLosses(Profile profile, Lattice lattice)
    {
        double anchor = lattice.Points[lattice.Anchor];
        for (int cell = 0; cell < Cells; cell++)
        {
            _optima[cell] = (float)((lattice.Centres[cell] - anchor) / profile.Unit);
        }

        var optima = Lanes.Of(_optima);
        for (int k = 0; k < profile.Evidence.Count; k++)
        {
            var x = new Vector<float>((float)((profile.Evidence.Knots[k] - anchor) / profile.Unit));
            var losses = Lanes.Of(_atKnots[k]);
            for (int shape = 0; shape < Shape.All.Length; shape++)
            {
                for (int i = 0; i < optima.Length; i++)
                {
                    losses[(shape * optima.Length) + i] = Shape.All[shape].Loss(x - optima[i]) * Scales[shape];
                }
            }
        }
    }

    /// <summary>The log-likelihood of amplitude a is b a − ½ m a², with b = z·Wg and m = |Wg|².</summary>
    private void Project(Roughness roughness, int knots)
    {
        Array.Clear(_b);
        Array.Clear(_m);
        for (int r = 0; r < roughness.Readings; r++)
        {
            Array.Clear(_reading);
            for (int k = 0; k < knots; k++)
            {
                TensorPrimitives.MultiplyAdd(_atKnots[k], (float)roughness.W[r, k], _reading, _reading);
            }

            TensorPrimitives.Clamp(_reading, -1e12f, 1e12f, _reading);
            TensorPrimitives.MultiplyAdd(_reading, (float)roughness.Z[r], _b, _b);
            TensorPrimitives.MultiplyAdd(_reading, _reading, _m, _m);
        }
    }

    /// <summary>Integrates the amplitude over one level: a Gaussian posterior of the paper's kind.</summary>
    private void Fit(int level)
    {
        var centre = new Vector<float>(Amplitudes[level]);
        var precision = new Vector<float>(LevelPrecision(level));
        Span<float> cellPrior = stackalloc float[Cells];
        TensorPrimitives.ConvertTruncating<double, float>(_cellByLevel[level], cellPrior);
        Span<Vector<float>> b = Lanes.Of(_b), m = Lanes.Of(_m), cells = Lanes.Of(cellPrior);
        Span<Vector<float>> logFit = Lanes.Of(_logFit[level]), weights = Lanes.Of(_weights[level]);
        for (int shape = 0, i = 0; shape < Shape.All.Length; shape++)
        {
            float share = Headroom * (float)priors.Shape.Weights[shape];
            for (int cell = 0; cell < cells.Length; cell++, i++)
            {
                var variance = Vector<float>.One / (m[i] + precision);
                var a = Vector.MaxNative((b[i] + (precision * centre)) * variance, centre * LeastShareOfLevel);
                logFit[i] = (a * b[i]) - (((m[i] * a * a) + (precision * (a - centre) * (a - centre))) * 0.5f);
                weights[i] = cells[cell] * share * Vector.SquareRoot(variance * precision);
            }
        }
    }

    private void Marginalise()
    {
        Span<double> sizes = stackalloc double[Levels * Widths.Length];
        Span<double> cells = stackalloc double[Cells];
        Array.Clear(_posterior);
        Array.Clear(Tilted);
        Array.Clear(CellPosterior);
        for (int level = 0; level < Levels; level++)
        {
            TensorPrimitives.Add(_posterior, _weights[level], _posterior);
            TensorPrimitives.MultiplyAdd(_weights[level], Importance(level), Tilted, Tilted);
            SumOverShapes(_weights[level], cells);
            TensorPrimitives.Add(CellPosterior, cells, CellPosterior);
            _levelPosterior[level] = TensorPrimitives.Sum<double>(cells);
            TensorPrimitives.Divide(cells, _cellByLevel[level], cells);
            for (int width = 0, size = level * Widths.Length; width < Widths.Length; width++, size++)
            {
                sizes[size] = priors.Size.Weights[size] * TensorPrimitives.Dot<double>(cells, _cellByWidth[width]);
            }
        }

        for (int shape = 0; shape < Shape.All.Length; shape++)
        {
            _shapePosterior[shape] = TensorPrimitives.Sum<float>(_posterior.AsSpan(shape * Cells, Cells));
        }

        priors.Shape.Vote(_shapePosterior);
        priors.Size.Vote(sizes);
    }

    private static void SumOverShapes(Span<float> weights, Span<double> cells)
    {
        Span<float> sums = stackalloc float[Cells];
        Span<Vector<float>> sum = Lanes.Of(sums), terms = Lanes.Of(weights);
        for (int i = 0; i < terms.Length; i++)
        {
            sum[i & (sum.Length - 1)] += terms[i];
        }

        TensorPrimitives.ConvertTruncating<float, double>(sums, cells);
    }
}
