namespace Bspsa.Core.Adaptive;

/// <summary>What the odds of the games against doing nothing must pass. Each is a logarithm.</summary>
internal static class Odds
{
    /// <summary>Below these, a parameter is more likely dead than not.</summary>
    public const double Idle = -0.8;

    /// <summary>4.5 to 1, for a tune. Coin flips reach these in fewer than one tune in a hundred.</summary>
    public const double Found = 1.5;

    /// <summary>20 to 1, for one parameter.</summary>
    public const double Matters = 3;

    /// <summary>Further pairs will hardly overturn these.</summary>
    public const double Clear = 4;
}
