using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Bspsa.Core;

/// <summary>
/// Weighs every shape, at every cell for the optimum, at every level of amplitude, against one parameter's readings.
/// The priors over the three are pooled across the parameters. Amplitudes are in units of τ.
/// </summary>
internal sealed class Hypotheses
{
    public const int Levels = 14;

    // Each level is a normal distribution this wide for its mean, so that together they leave no gaps.
    private const float LevelSd = 0.42f;
    private const float LeastShareOfLevel = 0.3f;
    private const int Cells = Lattice.Cells;

    private const double ShapeGuessVotes = 12;
    private const double WidthGuessVotes = 4;
    private const double LevelGuessVotes = 6;
    private const double WidthBlur = 0.02;
    private const double LevelBlur = 0.05;

    private static readonly float[] Amplitudes =
        [.. Enumerable.Range(0, Levels).Select(level => 8 * MathF.Pow(2.5f, level + 1 - Levels))];

    private static readonly float[] Scales = [.. Shape.All.Select(shape => shape.Scale)];

    // How far from the start the optimum lies, in units. One more choice after these reaches over any range.
    private static readonly double[] Widths = [0.01, 0.025, 0.05, 0.09, 0.16, 0.3];

    private readonly Pool _shapes = new([.. Shape.All.Select(shape => shape.Prior)], ShapeGuessVotes);
    private readonly Pool _widths = new([0.5, 1, 2, 3, 3, 2, 0.7], WidthGuessVotes, WidthBlur);
    private readonly Pool _levels = new(
        [.. Amplitudes.Select(a => Math.Exp(-Math.Pow(Math.Log(a / 0.012) / 2.4, 2) / 2))],
        LevelGuessVotes,
        LevelBlur);

    private readonly Table<double> _cellByWidth = new(Widths.Length + 1, Cells);
    private readonly double[] _cellPrior = new double[Cells];
    private readonly float[] _optima = new float[Cells];
    private readonly Table<float> _atKnots = new(Evidence.Capacity, Count);
    private readonly float[] _reading = new float[Count];
    private readonly float[] _b = new float[Count];
    private readonly float[] _m = new float[Count];
    private readonly float[] _prior = new float[Count];
    private readonly Table<float> _logFit = new(Levels, Count);
    private readonly Table<float> _weights = new(Levels, Count);

    /// <summary>A hypothesis is a shape and a cell, numbered shape by shape.</summary>
    public static int Count => Shape.All.Length * Cells;

    /// <summary>Each hypothesis's posterior, in some proportion.</summary>
    public float[] Posterior { get; } = new float[Count];

    /// <summary>The same with each level weighted by its <see cref="Importance"/>.</summary>
    public float[] Tilted { get; } = new float[Count];

    /// <summary>Each level's posterior, in some proportion.</summary>
    public double[] LevelPosterior { get; } = new double[Levels];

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
            sum += LevelPosterior[level] * Math.Log(Amplitudes[level]);
        }

        return Math.Exp(sum / TensorPrimitives.Sum<double>(LevelPosterior));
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

    /// <summary>Makes the priors what the parameters weighed since the last call have shown.</summary>
    public void Learn()
    {
        _shapes.Count();
        _widths.Count();
        _levels.Count();
    }

    public void Walk(StateWalk walk)
    {
        _shapes.Walk(walk);
        _widths.Walk(walk);
        _levels.Walk(walk);
    }

    private static float LevelPrecision(int level) => 1 / (LevelSd * LevelSd * Amplitudes[level] * Amplitudes[level]);

    private static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    private void SetPrior(Profile profile, Lattice lattice)
    {
        Span<double> distances = stackalloc double[Cells + 1];
        Span<double> below = stackalloc double[Cells + 1];
        TensorPrimitives.Subtract(lattice.Edges, profile.Start, distances);
        TensorPrimitives.Divide(distances, profile.Unit, distances);
        Array.Clear(_cellPrior);
        for (int width = 0; width <= Widths.Length; width++)
        {
            ShareBelow(width, distances, below);
            TensorPrimitives.Subtract(below[1..], below[..Cells], _cellByWidth[width]);
            TensorPrimitives.Max(_cellByWidth[width], 1e-9, _cellByWidth[width]);
            TensorPrimitives.MultiplyAdd(_cellByWidth[width], _widths.Weights[width], _cellPrior, _cellPrior);
        }

        for (int shape = 0; shape < Shape.All.Length; shape++)
        {
            var prior = _prior.AsSpan(shape * Cells, Cells);
            TensorPrimitives.ConvertTruncating<double, float>(_cellPrior, prior);
            TensorPrimitives.Multiply(prior, (float)_shapes.Weights[shape], prior);
        }
    }

    /// <summary>A logistic distribution with the width as its standard deviation; the last is log-uniform.</summary>
    private static void ShareBelow(int width, ReadOnlySpan<double> distances, Span<double> below)
    {
        if (width < Widths.Length)
        {
            TensorPrimitives.Multiply(distances, Math.PI / Math.Sqrt(3) / Widths[width], below);
            TensorPrimitives.Clamp(below, -40, 40, below);
            TensorPrimitives.Sigmoid(below, below);
            return;
        }

        TensorPrimitives.Multiply(distances, 2, below);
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

        var optima = Vectors(_optima);
        for (int k = 0; k < profile.Evidence.Count; k++)
        {
            var x = new Vector<float>((float)((profile.Evidence.Knots[k] - anchor) / profile.Unit));
            var losses = Vectors(_atKnots[k]);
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
        float share = (float)_levels.Weights[level];
        Span<Vector<float>> b = Vectors(_b), m = Vectors(_m), prior = Vectors(_prior);
        Span<Vector<float>> logFit = Vectors(_logFit[level]), weights = Vectors(_weights[level]);
        for (int i = 0; i < b.Length; i++)
        {
            var variance = Vector<float>.One / (m[i] + precision);
            var a = Vector.MaxNative((b[i] + (precision * centre)) * variance, centre * LeastShareOfLevel);
            logFit[i] = (a * b[i]) - (((m[i] * a * a) + (precision * (a - centre) * (a - centre))) * 0.5f);
            weights[i] = prior[i] * share * Vector.SquareRoot(variance * precision) * 1e15f;
        }
    }

    private void Marginalise()
    {
        Array.Clear(Posterior);
        Array.Clear(Tilted);
        for (int level = 0; level < Levels; level++)
        {
            LevelPosterior[level] = TensorPrimitives.Sum<float>(_weights[level]);
            TensorPrimitives.Add(Posterior, _weights[level], Posterior);
            TensorPrimitives.MultiplyAdd(_weights[level], Importance(level), Tilted, Tilted);
        }

        Span<double> shapes = stackalloc double[Shape.All.Length];
        Array.Clear(CellPosterior);
        for (int i = 0; i < Count; i++)
        {
            shapes[i / Cells] += Posterior[i];
            CellPosterior[i % Cells] += Posterior[i];
        }

        Span<double> likelihood = stackalloc double[Cells];
        Span<double> widths = stackalloc double[Widths.Length + 1];
        TensorPrimitives.Divide(CellPosterior, _cellPrior, likelihood);
        for (int width = 0; width < widths.Length; width++)
        {
            widths[width] = _widths.Weights[width] * TensorPrimitives.Dot<double>(likelihood, _cellByWidth[width]);
        }

        _shapes.Vote(shapes);
        _widths.Vote(widths);
        _levels.Vote(LevelPosterior);
    }
}
