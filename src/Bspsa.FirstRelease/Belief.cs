using System.Runtime.InteropServices;
using Bspsa.Core.Experiments;

namespace Bspsa.FirstRelease;

/// <summary>One parameter's posterior in a few numbers, as of the last review. Losses are in units of w.</summary>
internal struct Belief
{
    /// <summary>The value with the least expected loss.</summary>
    public double Value;

    /// <summary>The optimum's standard deviation and 95% interval.</summary>
    public double Sd, Low, High;

    /// <summary>f(start) − f(value).</summary>
    public double Gain, GainVariance;

    /// <summary>The most standard deviations by which any value is worse than the best.</summary>
    public double Significance;

    /// <summary>The most that any value could well be worse than the best.</summary>
    public double WorstLoss;

    /// <summary>f″/2 where it is best measured. Only a calibration works it out.</summary>
    public double Curvature, CurvatureSd;

    public void Walk(StateWalk walk) => walk.Visit(MemoryMarshal.Cast<Belief, double>(new Span<Belief>(ref this)));
}
