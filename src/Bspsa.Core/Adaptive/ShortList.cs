namespace Bspsa.Core.Adaptive;

/// <summary>
/// Chooses which parameters are shown as moved, since a short change is easier to believe than a long one. A weak
/// parameter looks like a dead one, so leaving the dead at their start has a price.
/// </summary>
internal static class ShortList
{
    // A parameter that is more likely dead than live always stays.
    private const double LeastChance = 0.5;

    // The moves that are given up may together be worth this share of the gain, and about 1 Elo.
    private const double MostShareOfGain = 0.035;
    private const double OneElo = 1 / 170.0;

    // A judge that answers on a smaller scale than the most drawish games has a smaller Elo to match.
    private const double LeastScaleOfGames = 0.6;

    // In Elo: the most that is paid for each dead parameter that stays.
    private const double HighestPrice = 1.5;

    /// <summary>Each parameter's best value, or its start.</summary>
    /// <param name="axes">The parameters.</param>
    /// <param name="factor">What their modelled gains are multiplied by.</param>
    /// <param name="scale">The usual size of a result.</param>
    public static double[] Values(Axis[] axes, double factor, double scale)
    {
        double elo = OneElo * Math.Min(scale / LeastScaleOfGames, 1);
        double[] values = [.. axes.Select(axis => axis.Best)];
        double[] gains = [.. axes.Select(axis => factor * Math.Abs(axis.GainAt(axis.Best).Mean))];
        double Price(int i) => gains[i] / (1 - axes[i].Belief.Life.Chance);

        double allowance = Math.Min(MostShareOfGain * gains.Sum(), elo);
        foreach (int i in Enumerable.Range(0, axes.Length).Where(i => !axes[i].Belief.Life.IsSure).OrderBy(Price))
        {
            bool isCheap = gains[i] <= allowance && Price(i) <= HighestPrice * elo;
            if (isCheap || axes[i].Belief.Life.Chance < LeastChance)
            {
                allowance -= gains[i];
                values[i] = axes[i].Coordinate.Start;
            }
        }

        return values;
    }
}
