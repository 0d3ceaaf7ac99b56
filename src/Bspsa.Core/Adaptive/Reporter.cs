using Bspsa.Core.Experiments;
using MathNet.Numerics;
using static Bspsa.Core.Statistics.EloScale;

namespace Bspsa.Core.Adaptive;

/// <summary>Turns the beliefs of the last review into findings, in Elo.</summary>
internal sealed class Reporter(Axis[] axes, NoiseEstimate noise, bool hasFound, long pairs)
{
    // Fewer cannot measure even 30 Elo.
    private const int LeastPairsForGain = 50;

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

    public Findings Report(double[] chosen, GainPosterior gain, List<LikelyCoupling> couplings)
    {
        double[] values = hasFound ? chosen : [.. axes.Select(axis => axis.Coordinate.Start)];
        var gains = new Gains(hasFound ? gain : default);
        double[] variances = OptimumVariances(couplings);
        ParameterFinding[] parameters = [.. axes.Select((axis, i) => Finding(axis, values[i], variances[i], gains))];
        var strong = couplings
            .Where(likely => likely.Probability > StrongProbability && Math.Abs(likely.Coupling.Rho) > StrongRho)
            .Select(likely => likely.Coupling)
            .OrderByDescending(coupling => Math.Abs(coupling.Rho));
        return new Findings(parameters, noise.Tau, pairs >= LeastPairsForGain ? gains.Total : null)
        {
            Couplings = [.. strong],
            BestGuess = hasFound ? [] : [.. chosen],
        };
    }

    public Forecast? Forecast(long pairsLeft, long budget)
    {
        if (!hasFound || pairs < LeastPairsForGain)
        {
            return null;
        }

        return new Forecast(
            Rest: Gains.OfMorePairs(axes, noise, pairsLeft),
            Doubled: Gains.OfMorePairs(axes, noise, pairsLeft + budget));
    }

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
    private static List<CurvePoint> Curve(Axis axis, double value, Gains gains)
    {
        double lowZ = Math.Min(axis.Coordinate.ToZ(axis.Reach.Low), 0);
        double highZ = Math.Max(axis.Coordinate.ToZ(axis.Reach.High), 0);
        List<CurvePoint> points = [];
        foreach (double x in ValuesBetween(axis, lowZ, highZ).Append(axis.Coordinate.Start).Distinct().Order())
        {
            points.Add(new CurvePoint(x, gains.Of(axis.Loss(x, value)).Negated()));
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

    private ParameterFinding Finding(Axis axis, double value, double variance, Gains gains)
    {
        var optimum = Optimum(axis, value, variance);
        double sd = (optimum.High - optimum.Low) / (2 * Z95);
        var elo = value == axis.Coordinate.Start ? default : gains.Of(axis.GainAt(value));
        return new ParameterFinding(value, sd, optimum, elo, InfluenceOf(axis, value))
        {
            Curve = pairs > 0 ? Curve(axis, value, gains) : [],
        };
    }

    private Influence InfluenceOf(Axis axis, double value)
    {
        bool matters = hasFound && axis.Belief.Life.IsSure;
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
