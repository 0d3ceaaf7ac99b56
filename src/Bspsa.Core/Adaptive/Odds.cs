namespace Bspsa.Core.Adaptive;

/// <summary>What the odds of the games against doing nothing must pass. Each is a logarithm.</summary>
internal static class Odds
{
    /// <summary>12 to 1, for a tune that goes on: chance gets a new try at each review.</summary>
    public const double FoundEarly = 2.5;

    /// <summary>2.2 to 1, at a tune's last review. Coin flips pass one or the other in under 1 tune in 20.</summary>
    public const double FoundAtEnd = 0.8;

    /// <summary>20 to 1, for one parameter.</summary>
    public const double Matters = 3;

    /// <summary>Further pairs will hardly overturn these.</summary>
    public const double Clear = 4;
}
