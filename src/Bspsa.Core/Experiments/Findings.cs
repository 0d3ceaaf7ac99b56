namespace Bspsa.Core.Experiments;

/// <summary>What an optimiser believes. A method leaves null what it cannot tell.</summary>
/// <param name="Parameters">In the order that the optimiser was given them.</param>
/// <param name="Tau">The standard deviation of one result, as given or estimated.</param>
/// <param name="Gain">The Elo that the values are expected to gain over the start.</param>
internal sealed record Findings(IReadOnlyList<ParameterFinding> Parameters, double? Tau = null, Estimate? Gain = null);

/// <summary>What is believed of one parameter.</summary>
/// <param name="Value">The best value: in bounds, not rounded.</param>
/// <param name="Sd">The posterior standard deviation of the optimum.</param>
/// <param name="Optimum">The optimum with its 95% interval, clipped to the bounds.</param>
/// <param name="Elo">The Elo gained by moving this parameter from its start to <paramref name="Value"/>.</param>
/// <param name="Influence">Whether it matters.</param>
internal sealed record ParameterFinding(
    double Value,
    double? Sd = null,
    Estimate? Optimum = null,
    Estimate? Elo = null,
    Influence? Influence = null);

/// <summary>A value with its 95% interval.</summary>
internal readonly record struct Estimate(double Value, double Low, double High);

/// <summary>What the games say about a parameter's effect on strength.</summary>
internal enum Influence
{
    /// <summary>Too few games to tell.</summary>
    Unclear,
    Matters,

    /// <summary>No value in its range is measurably better than another.</summary>
    Flat,

    /// <summary>It matters, and the optimum seems to lie at or below the minimum.</summary>
    AtMin,

    /// <summary>It matters, and the optimum seems to lie at or above the maximum.</summary>
    AtMax,
}
