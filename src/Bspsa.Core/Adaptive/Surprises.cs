namespace Bspsa.Core;

/// <summary>
/// τ for the adaptive method: the recent size of a surprise, on whatever scale the results come. With a judge that
/// has no noise it keeps falling as the model improves.
/// </summary>
internal sealed class Surprises(double? givenTau)
{
    private const double NewShare = 0.6;
    private const double LeastTauOverLargestResult = 1e-7;

    private double _variance;
    private double _evidenceVariance;
    private double _sumOfSquares;
    private double _largestResult;
    private long _count;
    private long _fractionalResults;

    public double Tau => givenTau ?? (_variance > 0 ? Math.Sqrt(_variance) : 1);

    /// <summary>What old evidence is worth beside new, if the last review found the noise much less than it was.</summary>
    public double Fade { get; private set; } = 1;

    private double LeastTau => _fractionalResults == 0 ? Noise.LeastTau : LeastTauOverLargestResult * _largestResult;

    public void Observe(double w, double surprise)
    {
        _count++;
        _sumOfSquares += surprise * surprise;
        _fractionalResults += double.IsInteger(w) ? 0 : 1;
        _largestResult = Math.Max(_largestResult, Math.Abs(w));
    }

    public void Review()
    {
        _variance = double.Lerp(_variance, _sumOfSquares / _count, _variance > 0 ? NewShare : 1);
        _variance = Math.Max(_variance, LeastTau * LeastTau);
        (_sumOfSquares, _count) = (0, 0);

        // Mere chance in the estimate must not wear the evidence away.
        Fade = _variance < _evidenceVariance / 2 ? _variance / _evidenceVariance : 1;
        _evidenceVariance = Fade < 1 ? _variance : Math.Max(_variance, _evidenceVariance);
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(ref _variance);
        walk.Visit(ref _evidenceVariance);
        walk.Visit(ref _sumOfSquares);
        walk.Visit(ref _largestResult);
        walk.Visit(ref _count);
        walk.Visit(ref _fractionalResults);
    }
}
