namespace Bspsa.Core.Experiments;

/// <summary>What an optimiser believes. A method leaves null what it cannot tell.</summary>
/// <param name="Parameters">In the order that the optimiser was given them.</param>
/// <param name="Tau">The standard deviation of one result, as given or estimated.</param>
/// <param name="Gain">The Elo that the values are expected to gain over the start.</param>
internal sealed record Findings(IReadOnlyList<ParameterFinding> Parameters, double? Tau = null, Estimate? Gain = null)
{
    /// <summary>The strong ones, strongest first.</summary>
    public IReadOnlyList<Coupling> Couplings { get; init; } = [];

    public Forecast? Forecast { get; init; }

    /// <summary>
    /// With the parameters that seem not to be wired up back at their start, unless the games show that they matter:
    /// one that acts only in deep searches looks the same to a short check.
    /// </summary>
    public Findings Sparing(IReadOnlyList<Parameter> parameters, IReadOnlySet<string> idle)
    {
        var (findings, forgone) = (Parameters.ToArray(), 0.0);
        for (int i = 0; i < findings.Length; i++)
        {
            if (idle.Contains(parameters[i].Name) && findings[i] is { Elo: { } elo, Matters: false } found)
            {
                double start = parameters[i].Start;
                Estimate? optimum = found.Optimum is var (_, low, high)
                    ? new(start, Math.Min(low, start), Math.Max(high, start))
                    : null;
                findings[i] = found with { Value = start, Optimum = optimum, Elo = default(Estimate) };
                forgone += elo.Value;
            }
        }

        Estimate? gain =
            Gain is var (value, least, most) ? new(value - forgone, least - forgone, most - forgone) : null;
        return this with { Parameters = findings, Gain = gain };
    }
}

/// <summary>
/// Two parameters, by their places, whose optima depend on each other. With <c>Rho</c> above 0 they trade off: the
/// higher one is, the lower the other should be. Below 0 they rise together.
/// </summary>
internal sealed record Coupling(int First, int Second, double Rho);

/// <summary>The Elo that the rest of the budget is expected to add, and that a budget twice as large is.</summary>
internal sealed record Forecast(double Rest, double Doubled);

/// <summary>The Elo that a value is expected to be above the best one, which is 0 or less, with its interval.</summary>
internal sealed record CurvePoint(double Value, Estimate Elo);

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
    Influence? Influence = null)
{
    /// <summary>In rising order of value. Empty where the method learns no curve.</summary>
    public IReadOnlyList<CurvePoint> Curve { get; init; } = [];

    public bool Matters => Influence is not (null or Experiments.Influence.Unclear or Experiments.Influence.Flat);

    public bool Equals(ParameterFinding? other) => other is not null && Curve.SequenceEqual(other.Curve)
        && (Value, Sd, Optimum, Elo, Influence) == (other.Value, other.Sd, other.Optimum, other.Elo, other.Influence);

    public override int GetHashCode() => Value.GetHashCode();
}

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
