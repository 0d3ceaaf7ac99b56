using Bspsa.Core.Optimisation;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Measures τ, the noise of an even pair, and the scale, the root mean square of all the results. The two are alike in
/// chess, but a judge may answer in any units, and its τ may fall as the model improves.
/// </summary>
internal record struct Surprises(double Tau, double Scale)
{
    private double _surpriseSquares, _slopes, _resultSquares, _results, _fractions;

    /// <summary>A result's variance falls as its slope does.</summary>
    public void Observe(double w, double surprise, double slope)
    {
        (_surpriseSquares, _slopes) = (_surpriseSquares + (surprise * surprise), _slopes + slope);
        (_resultSquares, _results) = (_resultSquares + (w * w), _results + 1);
        _fractions += double.IsInteger(w) ? 0 : 1;
    }

    public void Review(double? givenTau)
    {
        Scale = Size(_resultSquares, _results);
        Tau = givenTau ?? Math.Max(Size(_surpriseSquares, _slopes), LeastMisfit * Scale);
        double kept = Math.Min(1, NoiseMemory / _slopes);
        (_surpriseSquares, _slopes) = (kept * _surpriseSquares, kept * _slopes);
    }

    /// <summary>Games can all be drawn by chance, so whole results get one win added. No power of 1e-40 is 0.</summary>
    private readonly double Size(double squares, double pairs) => _fractions > 0
        ? Math.Max(Math.Sqrt(squares / pairs), 1e-40)
        : Math.Max(Math.Sqrt((squares + 1) / (pairs + 1)), Noise.LeastTau);
}
