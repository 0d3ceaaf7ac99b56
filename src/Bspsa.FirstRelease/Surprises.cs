using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;

namespace Bspsa.FirstRelease;

/// <summary>
/// τ for the adaptive method: the recent size of a surprise, on whatever scale the results come. With a judge that
/// has no noise it keeps falling as the model improves.
/// </summary>
internal sealed class Surprises(double? givenTau)
{
    private const double NewShare = 0.6;
    private const double LeastScaleOverLargest = 0.5;
    private const double LeastTauOverLargest = 0.002;

    // Far below any real noise, and high enough for its powers not to vanish.
    private const double LeastFractionalTau = 1e-40;

    private double _estimate = 1;
    private double _variance;
    private double _largest;
    private double _evidenceTau;
    private double _sumOfSquares;
    private long _count;
    private long _decisiveResults;
    private long _fractionalResults;

    public double Tau => givenTau ?? _estimate;

    /// <summary>τ, but not far below the most that it has been: a loss does not grow as the noise falls.</summary>
    public double Scale => Math.Max(Tau, LeastScaleOverLargest * _largest);

    /// <summary>Whether any result has favoured a side.</summary>
    public bool HasSignal => _decisiveResults > 0;

    public void Observe(double w, double surprise)
    {
        _count++;
        _sumOfSquares += surprise * surprise;
        _decisiveResults += w == 0 ? 0 : 1;
        _fractionalResults += double.IsInteger(w) ? 0 : 1;
    }

    /// <summary>Updates τ, and gives what a pair of the evidence so far is worth beside one still to come.</summary>
    public double Review()
    {
        _variance = double.Lerp(_variance, _sumOfSquares / _count, _variance > 0 ? NewShare : 1);
        _sumOfSquares = 0;
        _count = 0;
        _largest = Math.Max(_largest, Math.Sqrt(_variance));
        double least = _fractionalResults == 0 ? Noise.LeastTau : LeastFractionalTau + (LeastTauOverLargest * _largest);
        _estimate = Math.Max(Math.Sqrt(_variance), least);

        // Only a halving of the variance counts, so that chance in the estimate does not wear the evidence away.
        double worth = Math.Pow(Tau / _evidenceTau, 2);
        _evidenceTau = worth < 0.5 ? Tau : Math.Max(Tau, _evidenceTau);
        return worth < 0.5 ? worth : 1;
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(ref _estimate);
        walk.Visit(ref _variance);
        walk.Visit(ref _largest);
        walk.Visit(ref _evidenceTau);
        walk.Visit(ref _sumOfSquares);
        walk.Visit(ref _count);
        walk.Visit(ref _decisiveResults);
        walk.Visit(ref _fractionalResults);
    }
}
