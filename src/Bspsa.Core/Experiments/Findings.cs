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
    /// While nothing has been found, the values that would be shown if something had. Otherwise it is empty.
    /// </summary>
    public IReadOnlyList<double> BestGuess { get; init; } = [];

    /// <summary>
    /// With the parameters that seem not to be wired up back at their start, unless the games show that they matter:
    /// one that acts only in deep searches looks the same to a short check.
    /// </summary>
    public Findings Sparing(IReadOnlyList<Parameter> parameters, IReadOnlySet<string> idle)
    {
        var findings = Parameters.ToArray();
        double forgone = 0;
        for (int i = 0; i < findings.Length; i++)
        {
            if (idle.Contains(parameters[i].Name) && findings[i] is { Elo: { } elo, Matters: false })
            {
                findings[i] = findings[i].BackAt(parameters[i].Start);
                forgone += elo.Value;
            }
        }

        var guess = BestGuess.Select((value, i) => idle.Contains(parameters[i].Name) ? parameters[i].Start : value);
        return this with { Parameters = findings, Gain = Gain?.Less(forgone), BestGuess = [.. guess] };
    }
}

/// <summary>
/// Two parameters, by their places, whose optima depend on each other. With <c>Rho</c> above 0 they trade off: the
/// higher one is, the lower the other should be. Below 0 they rise together.
/// </summary>
internal sealed record Coupling(int First, int Second, double Rho);

/// <summary>The Elo that the rest of the budget is expected to add, and that a budget twice as large is.</summary>
internal sealed record Forecast(double Rest, double Doubled);

/// <summary>The Elo that a value is expected to be above the one that is shown, with its interval.</summary>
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

    /// <summary>Unmoved, and so with no gain.</summary>
    public ParameterFinding BackAt(double start) =>
        this with { Value = start, Optimum = Optimum?.MovedTo(start), Elo = default(Estimate) };

    public bool Equals(ParameterFinding? other) => other is not null
        && Value == other.Value
        && Sd == other.Sd
        && Optimum == other.Optimum
        && Elo == other.Elo
        && Influence == other.Influence
        && Curve.SequenceEqual(other.Curve);

    public override int GetHashCode() => Value.GetHashCode();
}

/// <summary>A value with its 95% interval.</summary>
internal readonly record struct Estimate(double Value, double Low, double High)
{
    public Estimate Negated() => new(0 - Value, 0 - High, 0 - Low);

    public Estimate Less(double amount) => new(Value - amount, Low - amount, High - amount);

    /// <summary>Another value, with the interval widened to hold it.</summary>
    public Estimate MovedTo(double value) => new(value, Math.Min(Low, value), Math.Max(High, value));
}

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
