using Bspsa.Core.Experiments;
using MathNet.Numerics;
using static Bspsa.Core.Statistics.EloScale;

namespace Bspsa.Core.Adaptive;

/// <summary>Turns the beliefs of the last review into findings, in Elo.</summary>
internal sealed class Reporter(Axis[] axes, NoiseEstimate noise, double logOdds, long pairs)
{
    // Fewer cannot measure even 30 Elo.
    private const int LeastPairsForGain = 50;

    // Of τ/√N, the least that N pairs can measure: too little to notice.
    private const double StayingPrice = 0.04;

    // Of the scale, so about 5 Elo: less than that over a whole unit is not worth tuning.
    private const double FlatLoss = 1 / 30.0;
    private const double FlatReach = 0.5;

    // Of c. An optimum at a kink is seen no better than this.
    private const double Kink = 0.1;

    // A coupling is named if it passes both.
    private const double StrongProbability = 0.95;
    private const double StrongRho = 0.5;

    // How many times errors are passed along the couplings.
    private const int FeedbackRounds = 10;

    private const int CurvePoints = 21;

    // By the games as a whole, or by one parameter's so clearly that it is no chance among so many.
    private readonly bool _hasFound = pairs > 0
        && (logOdds > Odds.Found || axes.Any(axis => axis.Belief.LogOdds > Odds.Clear + Math.Log(axes.Length)));

    public Findings Report(List<LikelyCoupling> couplings)
    {
        double[] values = Values();
        double[] variances = OptimumVariances(couplings);
        ParameterFinding[] parameters = [.. axes.Select((axis, i) => Finding(axis, values[i], variances[i]))];
        Estimate? gain = pairs >= LeastPairsForGain ? Gains.OfMoves(axes, values) : null;
        var strong = couplings
            .Where(likely => likely.Probability > StrongProbability && Math.Abs(likely.Coupling.Rho) > StrongRho)
            .Select(likely => likely.Coupling)
            .OrderByDescending(coupling => Math.Abs(coupling.Rho));
        return new Findings(parameters, noise.Tau, gain) { Couplings = [.. strong] };
    }

    public Forecast? Forecast(long pairsLeft, long budget)
    {
        if (!_hasFound || pairs < LeastPairsForGain)
        {
            return null;
        }

        return new Forecast(
            Rest: Gains.OfMorePairs(axes, noise, pairsLeft),
            Doubled: Gains.OfMorePairs(axes, noise, pairsLeft + budget));
    }

    /// <summary>The expected loss of going back to the start, times the odds that the parameter is live.</summary>
    private static double RiskOfStaying(Axis axis) =>
        Math.Max(axis.Loss(axis.PlayableStart, axis.Best).Mean, 0) * Math.Exp(axis.Belief.LogOdds);

    /// <summary>Its 95% interval, which is widened to hold the value that is shown.</summary>
    private static Estimate Optimum(Axis axis, double value, double variance)
    {
        List<double> possible = [value];
        if (axis.IsSwitch)
        {
            possible.AddRange(axis.SwitchValues.Where(x => MayBeBest(axis, x)));
        }
        else
        {
            double margin = Z95 * Math.Sqrt(variance);
            possible.Add(axis.Coordinate.ToX(axis.Belief.Optimum - margin));
            possible.Add(axis.Coordinate.ToX(axis.Belief.Optimum + margin));
        }

        return new Estimate(value, possible.Min(), possible.Max());
    }

    private static bool MayBeBest(Axis axis, double x)
    {
        var loss = axis.Loss(x, axis.Best);
        return loss.Mean <= Z95 * loss.Sd;
    }

    /// <summary>From the start out to where the duels reach, since the rest is the prior's guess.</summary>
    private static List<CurvePoint> Curve(Axis axis)
    {
        double lowZ = Math.Min(axis.Coordinate.ToZ(axis.Reach.Low), 0);
        double highZ = Math.Max(axis.Coordinate.ToZ(axis.Reach.High), 0);
        List<CurvePoint> points = [];
        foreach (double x in ValuesBetween(axis, lowZ, highZ).Distinct().Order())
        {
            var gain = axis.Loss(axis.Best, x);
            points.Add(new CurvePoint(x, Gains.Elo(gain.Mean, gain.Sd)));
        }

        return points;
    }

    /// <summary>Playable values that are evenly spaced in z, and the best one, or all those of a switch.</summary>
    private static IEnumerable<double> ValuesBetween(Axis axis, double lowZ, double highZ)
    {
        double first = Math.Max(lowZ, axis.Coordinate.Low);
        double last = Math.Min(highZ, axis.Coordinate.High);
        var spaced = Generate.LinearSpaced(CurvePoints, first, last).Select(z => axis.Playable(axis.Coordinate.ToX(z)));
        return axis.IsSwitch ? spaced.Concat(axis.SwitchValues) : spaced.Append(axis.Best);
    }

    /// <summary>
    /// Parameters that have shown nothing go back to their start. A weak one looks like a dead one, so the least risks
    /// go first, until they add up to the price.
    /// </summary>
    private double[] Values()
    {
        if (!_hasFound)
        {
            return [.. axes.Select(axis => axis.Coordinate.Start)];
        }

        // The price is higher for a few parameters, as each is then read by itself.
        double allowance = (StayingPrice + (1.0 / axes.Length)) * noise.Tau / Math.Sqrt(pairs);
        double[] values = [.. axes.Select(axis => axis.Best)];
        var idle = Enumerable.Range(0, axes.Length).Where(i => axes[i].Belief.LogOdds < Odds.Idle);
        foreach (int i in idle.OrderBy(i => RiskOfStaying(axes[i])))
        {
            allowance -= RiskOfStaying(axes[i]);
            if (allowance >= 0)
            {
                values[i] = axes[i].Coordinate.Start;
            }
        }

        return values;
    }

    /// <summary>Each parameter's own, and what its partners add. Along a valley, errors feed back.</summary>
    private double[] OptimumVariances(List<LikelyCoupling> couplings)
    {
        double[] own = [.. axes.Select(axis => axis.Belief.OptimumVariance + Math.Pow(Kink * axis.C, 2))];
        double[] joint = [.. own];
        for (int round = 0; round < FeedbackRounds; round++)
        {
            double[] passedOn = VariancesPassedOn(couplings, joint);
            for (int i = 0; i < axes.Length; i++)
            {
                joint[i] = own[i] + Math.Min(passedOn[i], axes[i].Belief.PriorVariance);
            }
        }

        return joint;
    }

    /// <summary>An optimum moves by ρ √(h₂/h₁) times a partner's error.</summary>
    private double[] VariancesPassedOn(List<LikelyCoupling> couplings, double[] variances)
    {
        var passedOn = new double[axes.Length];
        foreach (var (coupling, probability) in couplings)
        {
            double strength = probability * coupling.Rho * coupling.Rho;
            double ratio = axes[coupling.Second].Belief.Curvature / axes[coupling.First].Belief.Curvature;
            passedOn[coupling.First] += strength * ratio * variances[coupling.Second];
            passedOn[coupling.Second] += strength / ratio * variances[coupling.First];
        }

        return passedOn;
    }

    private ParameterFinding Finding(Axis axis, double value, double variance)
    {
        var optimum = Optimum(axis, value, variance);
        double sd = (optimum.High - optimum.Low) / (2 * Z95);
        return new ParameterFinding(value, sd, optimum, Gains.OfMoves([axis], [value]), InfluenceOf(axis, value))
        {
            Curve = pairs > 0 ? Curve(axis) : [],
        };
    }

    private Influence InfluenceOf(Axis axis, double value)
    {
        bool matters = _hasFound && axis.Belief.LogOdds > Odds.Matters;
        if (!matters)
        {
            return IsFlat(axis, value) ? Influence.Flat : Influence.Unclear;
        }

        if (value == axis.Coordinate.Min)
        {
            return Influence.AtMin;
        }

        return value == axis.Coordinate.Max ? Influence.AtMax : Influence.Matters;
    }

    private bool IsFlat(Axis axis, double value) =>
        ValuesBetween(axis, axis.Z - FlatReach, axis.Z + FlatReach)
            .Select(x => axis.Loss(x, value))
            .All(loss => Math.Abs(loss.Mean) + (Z95 * loss.Sd) < FlatLoss * noise.Scale);
}
