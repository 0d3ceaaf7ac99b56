using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;

namespace Bspsa.Simulation;

/// <summary>Gives w for a pair in which the plus side is the stronger by <paramref name="elo"/>.</summary>
internal delegate double Referee(double elo, ref Draws draws);

internal static class Referees
{
    /// <summary>A game with expected score p is drawn with probability 0.6 · 4p(1 − p).</summary>
    public static double Chess(double elo, ref Draws draws) => Drawing(0.6, elo, ref draws);

    /// <summary>The same with 0.8, which gives the τ of real tunes: 0.63.</summary>
    public static double Drawish(double elo, ref Draws draws) => Drawing(0.8, elo, ref draws);

    /// <summary>The same with 0.08, as at depth 2.</summary>
    public static double Shallow(double elo, ref Draws draws) => Drawing(0.08, elo, ref draws);

    /// <summary>The same with 0.05, as at a few hundred nodes.</summary>
    public static double Decisive(double elo, ref Draws draws) => Drawing(0.05, elo, ref draws);

    /// <summary>Half of the games are drawn.</summary>
    public static double HalfDrawn(double elo, ref Draws draws) => Pair(EloScale.Score(elo), 0.5, ref draws);

    /// <summary>82% of games are drawn.</summary>
    public static double Paper(double elo, ref Draws draws) => Pair(EloScale.Score(elo), 0.82, ref draws);

    private static double Drawing(double evenDrawRate, double elo, ref Draws draws)
    {
        double p = EloScale.Score(elo);
        return Pair(p, evenDrawRate * 4 * p * (1 - p), ref draws);
    }

    private static double Pair(double p, double drawRate, ref Draws draws)
    {
        // A draw gives each side half a point, which limits the draws in a lopsided game.
        double half = Math.Min(drawRate / 2, Math.Min(p, 1 - p));
        return Game(draws.NextUniform(), p, half) + Game(draws.NextUniform(), p, half);
    }

    private static int Game(double u, double p, double halfDrawRate) =>
        (u < p - halfDrawRate ? 1 : 0) - (u >= p + halfDrawRate ? 1 : 0);
}
