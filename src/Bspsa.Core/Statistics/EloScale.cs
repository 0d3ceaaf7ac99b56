namespace Bspsa.Core.Statistics;

/// <summary>Conversions between Elo, a game's expected score and a pair's expected result.</summary>
internal static class EloScale
{
    /// <summary>κ = ln 10 / 400: the expected w for each Elo of a small difference.</summary>
    public const double Kappa = 2.302585092994046 / 400;

    /// <summary>Standard deviations either side of the mean that hold 95% of a normal distribution.</summary>
    public const double Z95 = 1.959963984540054;

    // Keeps a clean sweep finite, at 1,200 Elo.
    private const double ScoreMargin = 1e-3;

    /// <summary>WP = 1 / (1 + 10^(−x/400)).</summary>
    public static double Score(double elo) => 1 / (1 + Math.Exp(-Kappa * elo));

    /// <summary>A pair's expected result, for a game's expected score.</summary>
    public static double Result(double score) => 4 * (score - 0.5);

    /// <summary>Whether a result is so near a sweep that <see cref="FromResult"/> gives only its cap.</summary>
    public static bool IsCapped(double w) => Math.Abs(w) >= Result(1 - ScoreMargin);

    /// <summary>The difference in Elo at which a pair's expected result is <paramref name="w"/>.</summary>
    public static double FromResult(double w)
    {
        double score = Math.Clamp(0.5 + (w / 4), ScoreMargin, 1 - ScoreMargin);
        return Math.Log(score / (1 - score)) / Kappa;
    }
}
