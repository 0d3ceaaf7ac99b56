using System.Numerics.Tensors;
using Bspsa.Core.Experiments;

namespace Bspsa.Core.Optimisation;

/// <summary>The values that may be played, and how a point and a perturbation become two sets of them.</summary>
internal sealed class Domain(IReadOnlyList<Parameter> parameters)
{
    /// <summary>Below this, both sides of an integer would often round to the same value.</summary>
    private const double LeastIntegerC = 0.5;

    private readonly double[] _isInteger = [.. parameters.Select(p => p.IsInteger ? 1.0 : 0)];
    private readonly bool _hasIntegers = parameters.Any(p => p.IsInteger);
    private readonly double[] _dither = new double[parameters.Count];
    private readonly double[] _rounding = new double[parameters.Count];

    public double[] Min { get; } = [.. parameters.Select(Lowest)];

    public double[] Max { get; } = [.. parameters.Select(Highest)];

    public double[] LeastPerturbation { get; } = [.. parameters.Select(LeastC)];

    public static double LeastC(Parameter parameter) => parameter.IsInteger ? LeastIntegerC : 0;

    public static double Lowest(Parameter parameter) =>
        parameter.IsInteger ? Math.Ceiling(parameter.Min) : parameter.Min;

    public static double Highest(Parameter parameter) =>
        parameter.IsInteger ? Math.Floor(parameter.Max) : parameter.Max;

    public double Clip(int index, double value) => Math.Clamp(value, Min[index], Max[index]);

    public void Clip(ReadOnlySpan<double> values, Span<double> clipped)
    {
        TensorPrimitives.Max(values, Min, clipped);
        TensorPrimitives.Min(clipped, Max, clipped);
    }

    /// <summary>c_k: the last perturbation times the schedule's factor, and at least the least.</summary>
    public void Perturbation(ReadOnlySpan<double> cEnd, double factor, Span<double> c)
    {
        TensorPrimitives.Multiply(cEnd, factor, c);
        TensorPrimitives.Max(c, LeastPerturbation, c);
    }

    /// <summary>θ± = θ ± Δc, with θ clipped first so that a mean beyond a bound still plays two values.</summary>
    public void Perturb(
        ReadOnlySpan<double> theta, ReadOnlySpan<double> c, ref Draws draws, Span<double> plus, Span<double> minus)
    {
        Span<double> step = _rounding;
        draws.FillSigns(step);
        TensorPrimitives.Multiply(step, c, step);
        Clip(theta, minus);
        TensorPrimitives.Add(minus, step, plus);
        TensorPrimitives.Subtract(minus, step, minus);
        MakePlayable(ref draws, plus, minus);
    }

    /// <summary>Rounds integers to ⌊x + u⌋, which has no bias, with one u for both sides. Then clips.</summary>
    public void MakePlayable(ref Draws draws, Span<double> plus, Span<double> minus)
    {
        if (_hasIntegers)
        {
            draws.FillUniform(_dither);
            Round(plus);
            Round(minus);
        }

        Clip(plus, plus);
        Clip(minus, minus);
    }

    private void Round(Span<double> values)
    {
        // With y = x + u for an integer and x for a float, take away y's fraction from the integers alone.
        TensorPrimitives.MultiplyAdd(_dither, _isInteger, values, values);
        TensorPrimitives.Floor(values, _rounding);
        TensorPrimitives.Subtract(_rounding, values, _rounding);
        TensorPrimitives.MultiplyAdd(_rounding, _isInteger, values, values);
    }
}
