using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>Turns the beliefs of the last review into findings, in Elo.</summary>
internal sealed class Reporter(Profile[] profiles, Surprises surprises, Edition edition, Masking? masking)
{
    private double Regret => profiles.Sum(profile => profile.Summary.Regret);

    /// <summary>Carries the widths of the intervals from one review to the next.</summary>
    public static void Steady(Profile profile)
    {
        ref var summary = ref profile.Summary;
        var belief = profile.Belief;
        double below = IntervalMargin * (belief.Value - Math.Max(belief.Low, profile.Min));
        double above = IntervalMargin * (Math.Min(belief.High, profile.Max) - belief.Value);
        double width = summary.Below + summary.Above;
        double share = width > 0 ? Steadiness : 1;
        summary.Below = double.Lerp(summary.Below, below, share);
        summary.Above = double.Lerp(summary.Above, above, share);
    }

    public Findings Report(IReadOnlyList<Link> links, bool isReviewed, long pairsLeft, long budget)
    {
        Belief[] beliefs = [.. profiles.Select(profile => BeliefOf(profile, isReviewed))];
        if (edition != Edition.First)
        {
            KeepStarts(beliefs, [.. links.SelectMany(link => new[] { link.First, link.Second })]);
        }

        return new Findings(
            [.. profiles.Zip(beliefs, (profile, belief) => Finding(profile, belief, isReviewed))],
            surprises.Tau,
            TotalGain(beliefs))
        {
            Couplings = [.. links.Select(Strong).OfType<Coupling>().OrderByDescending(one => Math.Abs(one.Rho))],
            Forecast = edition == Edition.First || !isReviewed
                ? null
                : new Forecast(GainFrom(pairsLeft), GainFrom(pairsLeft + budget)),
        };
    }

    private static Estimate Elo(double gain, double variance)
    {
        double margin = EloScale.Z95 * Math.Sqrt(variance);
        return new(gain / EloScale.Kappa, (gain - margin) / EloScale.Kappa, (gain + margin) / EloScale.Kappa);
    }

    private Estimate TotalGain(Belief[] beliefs)
    {
        var own = EditionConstants.Of(edition);
        double gain = beliefs.Sum(belief => belief.Gain);
        double shared = Math.Pow(own.SharedGainError * gain, 2) + Math.Pow(own.SharedRegretError * Regret, 2);
        var total = Elo(gain, beliefs.Sum(belief => belief.GainVariance) + shared);
        double hidden = HiddenGain * Math.Min((masking?.Strength ?? 0) * surprises.Scale, 1) * Regret;
        return total with { High = total.High + (hidden / EloScale.Kappa) };
    }

    /// <summary>Regret falls as 1/precision, and each pair adds to the precision.</summary>
    private double GainFrom(long pairs) => (masking?.Understatement ?? 1) * ForecastShare / EloScale.Kappa
        * profiles.Sum(profile => profile.Summary.Regret * (1 - (1 / (1 + (profile.Summary.Pace * pairs)))));

    private Coupling? Strong(Link link)
    {
        double full = Couplings.Full(profiles[link.First], profiles[link.Second]);
        bool isClear = Math.Abs(link.G) > ClearSignificance * Math.Sqrt(link.Variance);
        return isClear && full > 0 && Math.Abs(link.G) >= StrongCoupling * full
            ? new Coupling(link.First, link.Second, Math.Clamp(link.G / full, -StrongestCoupling, StrongestCoupling))
            : null;
    }

    private Belief BeliefOf(Profile profile, bool isReviewed)
    {
        var belief = profile.Belief;
        if (edition != Edition.First && isReviewed)
        {
            (belief.Low, belief.High) = (belief.Value - profile.Summary.Below, belief.Value + profile.Summary.Above);
        }

        // Nothing but even results is no reason to leave the start.
        return surprises.HasSignal ? belief : belief with { Value = profile.Start, Gain = 0 };
    }

    /// <summary>A coupled parameter's move is part of its partner's, and stays.</summary>
    private void KeepStarts(Belief[] beliefs, HashSet<int> coupled)
    {
        double allowance = ForgoneShare * Regret;
        foreach (int i in Enumerable.Range(0, beliefs.Length).Except(coupled).OrderBy(i => beliefs[i].Gain))
        {
            bool isGroundless = beliefs[i].Significance < SomeSignificance
                && beliefs[i].Gain < GroundlessGain * Math.Sqrt(beliefs[i].GainVariance);
            if ((allowance -= Math.Max(beliefs[i].Gain, 0)) >= 0 || isGroundless)
            {
                beliefs[i] = beliefs[i] with { Value = profiles[i].Start, Gain = 0, GainVariance = 0 };
            }
        }
    }

    private ParameterFinding Finding(Profile profile, Belief belief, bool isReviewed)
    {
        var optimum = new Estimate(
            belief.Value,
            Math.Clamp(belief.Low, profile.Min, belief.Value),
            Math.Clamp(belief.High, belief.Value, profile.Max));
        return new ParameterFinding(
            belief.Value,
            // From the interval, which the bounds have cut, so that the two cannot disagree.
            edition == Edition.First ? belief.Sd : (optimum.High - optimum.Low) / (2 * EloScale.Z95),
            optimum,
            Elo(belief.Gain, belief.GainVariance),
            isReviewed ? InfluenceOf(profile, belief) : Influence.Unclear)
        {
            Curve = isReviewed ? profile.Curve ??= CurveOf(profile) : [],
        };
    }

    /// <summary>Out to a little beyond what has been played, since the rest is the prior's guess.</summary>
    private CurvePoint[] CurveOf(Profile profile)
    {
        double[] marks = [.. profile.Sides, profile.Start, profile.Belief.Value];
        double margin = CurveMargin * (marks.Max() - marks.Min());
        var (low, high) = (Math.Max(marks.Min() - margin, profile.Min), Math.Min(marks.Max() + margin, profile.Max));
        double best = profile.LossAt(profile.Belief.Value);

        // The first edition stores no band.
        double Variance(int point) => edition == Edition.First ? 0 : Math.Pow(profile.LossSd[point], 2);
        return
        [
            .. profile.Points.ToArray().Index().Where(point => point.Item >= low && point.Item <= high).Select(point =>
                new CurvePoint(point.Item, Elo(best - profile.LossAt(point.Item), Variance(point.Index)))),
        ];
    }

    private Influence InfluenceOf(Profile profile, Belief belief) =>
        belief.Significance < ClearSignificance
            ? belief.WorstLoss < FlatLoss * surprises.Scale ? Influence.Flat : Influence.Unclear
        : belief.Value == profile.Min ? Influence.AtMin
        : belief.Value == profile.Max ? Influence.AtMax
        : Influence.Matters;
}
