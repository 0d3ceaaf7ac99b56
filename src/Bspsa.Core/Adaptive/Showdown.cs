using System.Numerics.Tensors;
using Bspsa.Core.Experiments;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// A match of the best values against the start, which is spread through the tune. It measures the gain, which the
/// cubics only model. It also gives the proof that values which soon reached their optima do not leave.
/// </summary>
internal sealed class Showdown(double[] start)
{
    // One duel in so many: a fifteenth in all, and most where the values are nearly the last ones. Both are odd, so
    // that the best values change sides.
    private const int PeriodInFirstHalf = 39;
    private const int PeriodInSecondHalf = 9;
    private const double Halfway = 0.5;

    // From this share of the budget to its end, a tune plays nothing else for as long as it has found nothing.
    private const double LastChance = 0.8;

    // What the cubics say of a change of the values is wrong by about this share of it.
    private const double ErrorOfChange = 0.5;

    // Sums of each parameter's move from its start on the best side, and of its square.
    private readonly double[] _moves = new double[start.Length];
    private readonly double[] _squaredMoves = new double[start.Length];
    private double _pairs;

    // The sum of the results, for the best side.
    private double _lead;

    /// <summary>Whether the duel with this number is a showdown, at this share of the budget.</summary>
    public static bool IsDue(long duel, double progress, bool hasFound)
    {
        if (progress is > LastChance and <= 1 && !hasFound)
        {
            return true;
        }

        int period = progress < Halfway ? PeriodInFirstHalf : PeriodInSecondHalf;
        return duel % period == 0;
    }

    /// <summary>The best values and the start take turns on the plus side.</summary>
    public static bool IsBestPlus(long duel) => duel % 2 == 0;

    public void Observe(long duel, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        var best = IsBestPlus(duel) ? plus : minus;
        for (int i = 0; i < start.Length; i++)
        {
            double move = best[i] - start[i];
            _moves[i] += move;
            _squaredMoves[i] += move * move;
        }

        _lead += IsBestPlus(duel) ? w : -w;
        _pairs++;
    }

    /// <summary>What the cubics now say that the values which played had gained, on average.</summary>
    public double ModelledGain(Axis[] axes) =>
        _pairs > 0 ? axes.Select(MeanGain).Sum() : 0;

    /// <summary>
    /// Equation 12's likelihood of a gain D, against none. Its slope is Σ (w − E[w])/τ², as in equation 5, so sweeps
    /// set only a lower limit.
    /// </summary>
    public double LogLikelihood(double gain, double noiseVariance) =>
        ((_lead * gain) - (4 * _pairs * LogCosh(gain / 2))) / noiseVariance;

    /// <summary>Pairs that other values played say less of the present ones, so they count as fewer.</summary>
    public void Fade(Axis[] axes, double[] values, double noiseVariance)
    {
        double now = axes.Select((axis, i) => axis.GainAt(values[i]).Mean).Sum();
        double change = ResultModel.Expected(now) - ResultModel.Expected(ModelledGain(axes));
        double resultVariance = noiseVariance * ResultModel.Slope(ResultModel.Expected(now));

        // The variance of their mean grows by that of the change.
        double kept = 1 / (1 + (_pairs * Math.Pow(ErrorOfChange * change, 2) / resultVariance));
        TensorPrimitives.Multiply(_moves, kept, _moves);
        TensorPrimitives.Multiply(_squaredMoves, kept, _squaredMoves);
        _lead *= kept;
        _pairs *= kept;
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(_moves);
        walk.Visit(_squaredMoves);
        walk.Visit(ref _pairs);
        walk.Visit(ref _lead);
    }

    /// <summary>The plain formula overflows far from 0, and loses its digits near 0.</summary>
    private static double LogCosh(double x)
    {
        const double SeriesLimit = 1e-3;
        double size = Math.Abs(x);
        return size < SeriesLimit ? x * x / 2 : size + Math.Log((1 + Math.Exp(-2 * size)) / 2);
    }

    /// <summary>Two values with the mean and the spread of those that played stand for them all.</summary>
    private double MeanGain(Axis axis, int i)
    {
        double mean = _moves[i] / _pairs;
        double spread = Math.Sqrt(Math.Max((_squaredMoves[i] / _pairs) - (mean * mean), 0));
        return (axis.GainAt(start[i] + mean - spread).Mean + axis.GainAt(start[i] + mean + spread).Mean) / 2;
    }
}
