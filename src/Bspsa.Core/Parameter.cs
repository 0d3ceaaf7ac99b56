namespace Bspsa.Core;

/// <summary>One constant to tune.</summary>
/// <param name="Name">What the engine or judge calls it.</param>
/// <param name="Start">The best value known before the tune.</param>
/// <param name="Min">The lowest value that may be played.</param>
/// <param name="Max">The highest value that may be played.</param>
public sealed record Parameter(string Name, double Start, double Min, double Max)
{
    /// <summary>Whether only whole numbers may be played. The default is true.</summary>
    public bool IsInteger { get; init; } = true;

    /// <summary>The perturbation c at the last pair.</summary>
    public double? CEnd { get; init; }

    /// <summary>SPSA's learning rate R at the last pair.</summary>
    public double? REnd { get; init; }

    /// <summary>s₁: how far from <see cref="Start"/> the optimum is thought to lie.</summary>
    public double? S1 { get; init; }

    /// <summary>σ: the distance from the optimum that costs about 100 Elo.</summary>
    public double? Sigma { get; init; }

    /// <summary>Its whole values from 0 name alternatives, which have no order.</summary>
    internal bool IsChoice { get; init; }
}
