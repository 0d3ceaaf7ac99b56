using Bspsa.Core.Experiments;

namespace Bspsa.Core.Optimisation;

/// <summary>τ², the variance of one result: as given, or the mean squared surprise.</summary>
internal sealed class Noise(double? tau)
{
    /// <summary>Near-identical deterministic engines draw every pair, and τ = 0 would freeze the posterior.</summary>
    public const double LeastTau = 0.1;

    private const double FirstTau = 1;
    private const int FirstTauPairs = 20;

    private double _variance = FirstTau * FirstTau;
    private long _pairs = FirstTauPairs;

    public double Variance => tau * tau ?? Math.Max(_variance, LeastTau * LeastTau);

    /// <summary>Pair k has weight k, so the surprises of a poor start fade.</summary>
    public void Observe(double surprise)
    {
        _pairs++;
        _variance += ((surprise * surprise) - _variance) * 2 / _pairs;
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(ref _variance);
        walk.Visit(ref _pairs);
    }
}
