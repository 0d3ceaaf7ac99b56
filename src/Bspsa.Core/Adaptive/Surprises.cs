using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// τ for the adaptive method: the recent size of a surprise, on whatever scale the results come. With a judge that
/// has no noise it keeps falling as the model improves.
/// </summary>
internal sealed class Surprises(double? givenTau, EditionConstants own)
{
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

    public void Inherit(double tau, bool hasSignal)
    {
        (_estimate, _largest, _evidenceTau, _variance) = (tau, tau, tau, tau * tau);
        _decisiveResults = hasSignal ? 1 : 0;
    }

    /// <summary>Updates τ, and gives what a pair of the evidence so far is worth beside one still to come.</summary>
    public double Review()
    {
        if (_count == 0)
        {
            return 1;
        }

        double batch = _sumOfSquares / _count;
        bool differs = Math.Abs(batch - _variance) > ClearSignificance * Math.Sqrt(2.0 / _count) * batch;
        _variance = double.Lerp(_variance, batch, _variance <= 0 ? 1 : differs ? NewShare : own.QuietShare);
        (_sumOfSquares, _count) = (0, 0);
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
