using Bspsa.Core.Experiments;
using MathNet.Numerics.Distributions;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Values that soon reach their optima leave little proof that they moved for a reason. So a tune that is in doubt near
/// its end plays its best values against its start, which settles it far sooner.
/// </summary>
internal sealed class Showdown
{
    private const double ShareOfBudget = 0.2;

    // In τ: the gain that is expected beforehand is tens of Elo.
    private const double GainSd = 0.2;

    // Further behind than this, the normal's tail would soon be 0.
    private const double LeastScore = -5;

    private double _pairs;

    // The sum of the results, for the best values.
    private double _lead;

    /// <summary>Whether the pair with this number, from 1, is in the showdown's share of the budget.</summary>
    public static bool IsNearEnd(long number, long budget)
    {
        long pairsLeft = budget - number;
        return pairsLeft >= 0 && pairsLeft < ShareOfBudget * budget;
    }

    /// <summary>The best values and the start take turns on the plus side.</summary>
    public static bool IsBestPlus(long ticket) => ticket % 2 == 0;

    public void Observe(long ticket, double w)
    {
        _pairs++;
        _lead += IsBestPlus(ticket) ? w : -w;
    }

    /// <summary>Equation 12's last term: a gain against none, with a normal prior folded onto the gains.</summary>
    public double LogOdds(double tau)
    {
        // The prior's standard deviation over the posterior's, and the posterior's mean in its standard deviations.
        double narrowing = Math.Sqrt(1 + (_pairs * GainSd * GainSd));
        double score = Math.Max(_lead / tau * GainSd / narrowing, LeastScore);
        double chanceOfGain = Normal.CDF(0, 1, score);
        return (score * score / 2) + Math.Log(2 * chanceOfGain / narrowing);
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(ref _pairs);
        walk.Visit(ref _lead);
    }
}
