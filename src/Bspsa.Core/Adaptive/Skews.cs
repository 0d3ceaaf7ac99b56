using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>The learned prior of k/h. A search's constants lean one way, and a network's weights hardly do.</summary>
internal record struct Skews(double Lean, double Sd)
{
    private double _leanScore, _leanPrecision, _sdScore, _sdPrecision;

    /// <summary>Takes the mean and variance of one filter's posterior of the skew.</summary>
    public void Observe(double weight, double mean, double variance)
    {
        var (off, known) = ((mean - Lean) / Sd, 1 - (variance / (Sd * Sd)));
        _leanScore += weight * off / Sd;
        _leanPrecision += weight * known / (Sd * Sd);
        _sdScore += weight * ((off * off) - known);
        _sdPrecision += weight * 2 * known * known;
    }

    /// <summary>A step of Newton's for the lean and for ln sd, whose priors are half the usual skew and ln 2.</summary>
    public readonly Skews Learned() => new(
        Lean + Step(_leanScore, _leanPrecision, Lean, UsualSkew / 2),
        Sd * Math.Exp(Math.Clamp(Step(_sdScore, _sdPrecision, Math.Log(Sd / UsualSkew), Math.Log(2)), -0.2, 0.2)));

    private static double Step(double score, double precision, double off, double priorSd) =>
        (score - (off / (priorSd * priorSd))) / (precision + (1 / (priorSd * priorSd)));
}
