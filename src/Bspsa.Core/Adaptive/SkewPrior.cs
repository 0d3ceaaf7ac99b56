using Bspsa.Core.Experiments;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// The normal prior of k/h, away from zero, which is learned from all the parameters. A search's constants lean one
/// way, and a network's weights hardly do.
/// </summary>
internal sealed class SkewPrior
{
    // Until the games show another.
    private const double UsualSd = 2.4;

    // How far the mean may be from 0, and by what factor the standard deviation may differ from the usual one.
    private const double SdOfMean = UsualSd / 2;
    private const double SdFactor = 2;

    private const double LargestLogSdStep = 0.2;

    private double _mean;
    private double _sd = UsualSd;

    // The slope and the curvature of this review's log-likelihood, in the mean and in ln sd.
    private double _meanScore;
    private double _meanPrecision;
    private double _logSdScore;
    private double _logSdPrecision;

    public double Mean => _mean;

    public double Sd => _sd;

    /// <summary>Takes the mean and variance of one cell's posterior of one parameter's skew.</summary>
    public void Observe(double weight, double mean, double variance)
    {
        double deviation = (mean - _mean) / _sd;
        double shareKnown = 1 - (variance / (_sd * _sd));
        _meanScore += weight * deviation / _sd;
        _meanPrecision += weight * shareKnown / (_sd * _sd);
        _logSdScore += weight * ((deviation * deviation) - shareKnown);
        _logSdPrecision += weight * 2 * shareKnown * shareKnown;
    }

    /// <summary>Ends a review with one step of Newton's method for each.</summary>
    public void Learn()
    {
        double meanStep = NewtonStep(_meanScore, _meanPrecision, offset: _mean, SdOfMean);
        double logSdStep = NewtonStep(_logSdScore, _logSdPrecision, Math.Log(_sd / UsualSd), Math.Log(SdFactor));
        _mean += meanStep;
        _sd *= Math.Exp(Math.Clamp(logSdStep, -LargestLogSdStep, LargestLogSdStep));

        _meanScore = 0;
        _meanPrecision = 0;
        _logSdScore = 0;
        _logSdPrecision = 0;
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(ref _mean);
        walk.Visit(ref _sd);
        walk.Visit(ref _meanScore);
        walk.Visit(ref _meanPrecision);
        walk.Visit(ref _logSdScore);
        walk.Visit(ref _logSdPrecision);
    }

    /// <summary>For a number that is now so far off the middle of its own normal prior.</summary>
    private static double NewtonStep(double score, double precision, double offset, double priorSd)
    {
        double priorVariance = priorSd * priorSd;
        return (score - (offset / priorVariance)) / (precision + (1 / priorVariance));
    }
}
