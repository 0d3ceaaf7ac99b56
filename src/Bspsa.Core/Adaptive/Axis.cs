using Bspsa.Core.Experiments;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>The posterior of a cubic, and of the optimum's z with the other parameters held.</summary>
internal readonly record struct Belief(
    Cubic Mean, Square Covariance, double Curvature, double Optimum, double OptimumVariance, double PriorVariance,
    double LogOdds);

/// <summary>One parameter: its evidence, its best value, and the duels that it plays until the next review.</summary>
internal sealed class Axis(Parameter parameter, bool seeksCurvature)
{
    public const int Duels = 4;

    // The evidence and the belief are about Z, the best value. The prior is about Origin, where the first tune started.
    public Ruler Ruler = Ruler.Of(parameter, isLinear: seeksCurvature || HasFewValues(parameter));
    public Evidence Evidence, Batch;
    public Belief Belief;
    public double Z, Origin, C, Best;

    public Parameter Parameter => parameter;

    /// <summary>An integer with two or three values, which may be unrelated. Its Z stays in their middle.</summary>
    public bool IsSwitch { get; } = HasFewValues(parameter);

    public double Start => Playable(Ruler.Start);

    public IEnumerable<double> SwitchValues => Enumerable.Range(0, (int)Ruler.Range + 1).Select(i => Ruler.Min + i);

    /// <summary>The two values of each duel in turn.</summary>
    public double[] Sides { get; } = new double[2 * Duels];

    public double Playable(double x) => parameter.IsInteger ? Math.Round(x) : x;

    /// <summary>v, such that vᵀθ is the loss at x less that at y.</summary>
    public Cubic Contrast(double x, double y) => Cubic.Terms(Ruler.ToZ(x) - Z) - Cubic.Terms(Ruler.ToZ(y) - Z);

    public (double Mean, double Sd) Loss(double x, double y) =>
        (Belief.Mean.Dot(Contrast(x, y)), Math.Sqrt(Belief.Covariance.Along(Contrast(x, y))));

    /// <summary>−E[g]/E[h] has the least expected loss, but the cubic is trusted only as far as c.</summary>
    public void Step() => MoveTo(Z + Math.Clamp(-Belief.Mean.G / Belief.Curvature, -C, C));

    public void MoveTo(double z)
    {
        z = IsSwitch ? (Ruler.Low + Ruler.High) / 2 : Math.Clamp(z, Ruler.Low, Ruler.High);
        var shift = Square.Shift(z - Z);
        Belief = Belief with { Mean = shift * Belief.Mean, Covariance = Belief.Covariance.Between(shift) };
        (Evidence, Z) = (Evidence.Under(Square.Shift(Z - z)), z);
        Best = IsSwitch ? SwitchValues.MinBy(x => Loss(x, Ruler.Start).Mean) : Playable(Ruler.ToX(Z));
    }

    /// <summary>A c_end or a range can be so far from the right size that the truth is outside the prior.</summary>
    public void FitUnit(double scale, bool isBlind)
    {
        // Too small: no duel sees anything, or the widest sees only a slope. Too large: pairs are sweeps either way.
        bool isTooSmall = isBlind || (C == WidestC && Belief.PriorVariance > 2 * WidestC * WidestC);
        bool isTooLarge = scale > SweepScale && Belief.LogOdds > ClearOdds && Math.Abs(Z - Origin) < C / 2
            && Ruler.Unit > (parameter.IsInteger ? UnitOverCEnd : 1e-9 * Ruler.Range);
        double unit = Math.Min((isTooLarge ? 0.25 : isTooSmall ? UnitGrowth : 1) * Ruler.Unit, Ruler.Range);
        double r = Ruler.Unit / unit;

        // Sweeps say that a loss is large but not how large, so they are forgotten.
        Evidence = isTooLarge ? default : Evidence.Under(new(new(r, 0, 0), new(0, r * r, 0), new(0, 0, r * r * r)));
        (Ruler, Z, Origin) = (Ruler with { Unit = unit }, r * Z, r * Origin);
    }

    /// <summary>Duels m + a ± c, where the jitter a is 0 in half of them, and else ± its share of c.</summary>
    public void Plan(Surprises noise, double skewSd, double horizon, int count)
    {
        // Beside a bound, a duel narrows by up to a half, and then moves inwards.
        double jitter = seeksCurvature ? 1 : Jitter;
        double room = Math.Max(WidestC / 2, Math.Min(Z - Ruler.Low, Ruler.High - Z) / (1 + jitter));
        double c = seeksCurvature ? CurvatureC(noise.Scale, count) : Math.Min(room, SlopeC(noise, skewSd, horizon));
        C = IsSwitch ? 0 : Math.Min(Math.Min(WidestC, c), (Ruler.High - Ruler.Low) / 2 / (1 + jitter));
        double centre = Math.Max(Ruler.Low + (C * (1 + jitter)), Math.Min(Z, Ruler.High - (C * (1 + jitter))));
        for (int duel = 0; duel < Duels; duel++)
        {
            double middle = centre + (duel < 2 || seeksCurvature ? ((2 * (duel % 2)) - 1) * jitter * C : 0);
            (Sides[2 * duel], Sides[(2 * duel) + 1]) = IsSwitch ? (Best, Rival(duel, noise.Scale)) : Around(middle);
        }
    }

    public void Walk(StateWalk walk) => walk.Visit(ref Ruler).Visit(ref Evidence).Visit(ref Batch).Visit(ref Belief)
        .Visit(ref Z).Visit(ref Origin).Visit(ref C).Visit(ref Best).Visit(Sides);

    private static bool HasFewValues(Parameter p) => p.IsInteger && Math.Floor(p.Max) - Math.Ceiling(p.Min) <= 2;

    /// <summary>c⁶ = τ²/(8 N h² b²) balances the slope's noise against the bias b c² that skew gives it.</summary>
    private double SlopeC(Surprises noise, double skewSd, double horizon)
    {
        double bias = PlannedSkew * skewSd * ((1.0 / 6) + (Jitter * Jitter / 4));
        return Math.Pow(noise.Tau * noise.Tau / (8 * horizon * Math.Pow(Belief.Curvature * bias, 2)), 1.0 / 6);
    }

    /// <summary>Curvature shows best far out, so long as the results do not all become sweeps.</summary>
    private double CurvatureC(double scale, int count) => Math.Sqrt(scale / (2 * Belief.Curvature * Math.Sqrt(count)));

    /// <summary>An integer's sides must be 1 apart to differ once they are rounded.</summary>
    private (double Low, double High) Around(double middle)
    {
        var (low, high) = (Ruler.ToX(middle - C), Ruler.ToX(middle + C));
        double lower = Math.Max(Math.Min((low + high - 1) / 2, Ruler.Max - 1), Ruler.Min);
        return parameter.IsInteger && high - low < 1 ? (lower, lower + 1) : (low, high);
    }

    /// <summary>A switch plays each of its other values, but for one that is surely ruinous.</summary>
    private double Rival(int duel, double scale)
    {
        bool IsRival(double x) => x != Best && Loss(x, Best) is var (loss, sd) && loss - (2 * sd) < scale / 4;
        double[] rivals = [.. SwitchValues.Where(IsRival).DefaultIfEmpty(Best)];
        return rivals[duel % rivals.Length];
    }
}
