namespace Bspsa.Core.Experiments;

/// <summary>What a tune's pairs have shown, in terms that depend on no range and no prior.</summary>
/// <param name="Parameters">By name.</param>
/// <param name="Pairs">How many pairs it stands for.</param>
/// <param name="Tau">The standard deviation of one result.</param>
internal sealed record Inheritance(IReadOnlyDictionary<string, InheritedCurve> Parameters, long Pairs, double Tau)
{
    /// <summary>The pairs were played by another build, or at another clock.</summary>
    public bool IsDoubted { get; init; }
}

/// <summary>One parameter's evidence: the log-likelihood of its loss f at the knots is (bᵀf − ½ fᵀMf)/τ².</summary>
/// <param name="Origin">Where it stood before any tune.</param>
/// <param name="Value">The best value.</param>
/// <param name="Unit">The length that its priors were stated in, or 0 if that was the whole range.</param>
/// <param name="Knots">In rising order.</param>
/// <param name="B">One for each knot.</param>
/// <param name="M">Row by row.</param>
internal sealed record InheritedCurve(double Origin, double Value, double Unit, double[] Knots, double[] B, double[] M);
