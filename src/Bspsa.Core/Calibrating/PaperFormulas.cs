namespace Bspsa.Core.Calibrating;

/// <summary>
/// The paper's settings from two facts about a parameter: Elo(100), the distance from its optimum that costs 100 Elo,
/// and Δθ, how far the start is from the optimum.
/// </summary>
internal static class PaperFormulas
{
    // The paper's fit.
    private const double Factor = 19362;
    private const double Elo100Scale = 11405;
    private const double PairsPower = 0.6;
    private const double CEndPower = 1.6;

    /// <summary>R = 19362 ln(1 + Elo(100)/11405) / (N^0.6 c_N^1.6). It depends on the units.</summary>
    public static double REnd(double elo100, long pairs, double cEnd) =>
        Factor * Math.Log(1 + (elo100 / Elo100Scale)) / (Math.Pow(pairs, PairsPower) * Math.Pow(cEnd, CEndPower));

    /// <summary>s₁ = Δθ, σ = Elo(100), and R for a budget of pairs.</summary>
    public static Parameter Apply(Parameter parameter, double elo100, double deltaTheta, double cEnd, long pairs) =>
        parameter with { CEnd = cEnd, S1 = deltaTheta, Sigma = elo100, REnd = REnd(elo100, pairs, cEnd) };
}
