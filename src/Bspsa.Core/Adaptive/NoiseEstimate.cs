using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Measures τ, the noise of an even pair, and the scale, the usual size of all the results. The two are alike in chess,
/// but a judge may answer in any units, and its τ may fall as the model improves.
/// </summary>
internal sealed class NoiseEstimate(double? givenTau, double? inheritedScale)
{
    // A won game, until there are results to go by.
    private const double FirstScale = 1;

    // Pairs: enough to measure τ, and few enough to follow it as it falls.
    private const double Memory = 100;

    // No loss is exactly a cubic, so even a judge with no noise has a τ of this share of the scale.
    private const double LeastMisfit = 0.002;

    // No power of it that the method takes is 0.
    private const double LeastFractionalSize = 1e-40;

    private double _tau = givenTau ?? inheritedScale ?? FirstScale;
    private double _scale = inheritedScale ?? FirstScale;

    // Sums over the recent pairs.
    private double _squaredSurprises;
    private double _slopes;

    // Sums over all the pairs.
    private double _squaredResults;
    private double _results;
    private double _fractionalResults;

    public double Tau => _tau;

    public double Variance => _tau * _tau;

    public double Scale => _scale;

    public void Observe(double w, double surprise, double slope)
    {
        _squaredSurprises += surprise * surprise;
        _slopes += slope;
        _squaredResults += w * w;
        _results++;
        if (!double.IsInteger(w))
        {
            _fractionalResults++;
        }
    }

    /// <summary>Equation 6: τ² = Σ (w − E[w])² / Σ s, since a result's variance falls as its slope does.</summary>
    public void Review()
    {
        _scale = UsualSize(_squaredResults, _results);
        _tau = givenTau ?? Math.Max(UsualSize(_squaredSurprises, _slopes), LeastMisfit * _scale);

        double shareKept = Math.Min(1, Memory / _slopes);
        _squaredSurprises *= shareKept;
        _slopes *= shareKept;
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(ref _tau);
        walk.Visit(ref _scale);
        walk.Visit(ref _squaredSurprises);
        walk.Visit(ref _slopes);
        walk.Visit(ref _squaredResults);
        walk.Visit(ref _results);
        walk.Visit(ref _fractionalResults);
    }

    private double UsualSize(double squaredSum, double pairs)
    {
        if (_fractionalResults > 0)
        {
            return Math.Max(Math.Sqrt(squaredSum / pairs), LeastFractionalSize);
        }

        // Games can all be drawn by chance, so whole results get one win added.
        return Math.Max(Math.Sqrt((squaredSum + 1) / (pairs + 1)), Noise.LeastTau);
    }
}
