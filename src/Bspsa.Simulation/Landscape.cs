using Bspsa.Core;
using Bspsa.Core.Experiments;

namespace Bspsa.Simulation;

/// <summary>The truth of one run. An optimiser is given only the parameters, τ and the results.</summary>
/// <param name="Parameters">What a user would declare.</param>
/// <param name="Optima">Null for a parameter with no single best value.</param>
/// <param name="Loss">The Elo that a set of values is below the best.</param>
internal sealed record Landscape(
    IReadOnlyList<Parameter> Parameters,
    IReadOnlyList<double?> Optima,
    Func<ReadOnlySpan<double>, double> Loss)
{
    public double? Tau { get; init; }

    public Referee Referee { get; init; } = Referees.Chess;

    public Func<ReadOnlySpan<double>, bool>? IsInBetterBasin { get; init; }

    /// <summary>Whether it does nothing. Where none has an optimum, all have level bottoms instead.</summary>
    public bool IsDead(int parameter) => Optima[parameter] is null && Optima.Any(optimum => optimum is not null);
}

/// <summary>A kind of landscape, from which each run draws its own.</summary>
internal sealed record LandscapeRecipe(string Name, int Dimensions, long Pairs, Func<Survey, Landscape> Draw);

/// <summary>What a recipe is told: the size, the budget, the c_end asked for, and its random numbers.</summary>
internal sealed class Survey(int dimensions, long pairs, double? cEnd, Draws draws)
{
    private Draws _draws = draws;

    public int Dimensions => dimensions;

    public long Pairs => pairs;

    public double? CEnd => cEnd;

    public double Normal() => _draws.NextNormal();

    public double Uniform() => _draws.NextUniform();

    public double[] ForEach(Func<double> draw) => [.. Enumerable.Range(0, dimensions).Select(_ => draw())];
}
