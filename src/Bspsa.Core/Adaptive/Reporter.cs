using Bspsa.Core.Experiments;
using MathNet.Numerics;
using static Bspsa.Core.Adaptive.Constants;
using static Bspsa.Core.Statistics.EloScale;

namespace Bspsa.Core.Adaptive;

/// <summary>Turns the beliefs of the last review into findings, in Elo.</summary>
internal sealed class Reporter(Axis[] axes, Surprises noise, double logOdds, long pairs)
{
    private const int LeastPairsForGain = 50; // Fewer cannot measure even 30 Elo.

    // By the games as a whole, or by one parameter's so clearly that it is no chance among so many.
    private readonly bool _hasFound = pairs > 0
        && (logOdds > FoundOdds || axes.Any(axis => axis.Belief.LogOdds > ClearOdds + Math.Log(axes.Length)));

    public Findings Report(List<(Coupling Coupling, double Probability)> links)
    {
        var (values, variances) = (Values(), JointVariances(links));
        var strong = links.Where(link => link.Probability > 0.95 && Math.Abs(link.Coupling.Rho) > 0.5);
        var gain = pairs < LeastPairsForGain ? (Estimate?)null : Gain([.. axes.Zip(values)]);
        return new([.. axes.Select((axis, i) => Finding(axis, values[i], variances[i]))], noise.Tau, gain)
        {
            Couplings = [.. strong.Select(link => link.Coupling).OrderByDescending(one => Math.Abs(one.Rho))],
        };
    }

    public Forecast? Forecast(long left, long budget) =>
        _hasFound && pairs >= LeastPairsForGain ? new(GainFrom(left), GainFrom(left + budget)) : null;

    private static Estimate Elo(double mean, double sd) =>
        new(mean / Kappa, (mean - (Z95 * sd)) / Kappa, (mean + (Z95 * sd)) / Kappa);

    /// <summary>
    /// A wide duel sees a loss that has straightened, so the cubic is flatter than the truth. The interval spans the
    /// parabola and the straight line, with a margin on each for the error that the parameters share.
    /// </summary>
    private static Estimate Gain(params (Axis Axis, double Value)[] moves)
    {
        var losses = Array.ConvertAll(moves, move => move.Axis.Loss(move.Axis.Ruler.Start, move.Value));
        double straight = moves.Zip(losses, (move, loss) => double.Hypot(1, move.Axis.C / Bend) * loss.Mean).Sum();
        var (parabola, sd) = (losses.Sum(loss => loss.Mean), Math.Sqrt(losses.Sum(loss => loss.Sd * loss.Sd)));
        double[] ends = [0.85 * parabola, 1.5 * straight];
        return new(straight / Kappa, Elo(ends.Min(), sd).Low, Elo(ends.Max(), sd).High);
    }

    private static IEnumerable<double> Between(Axis axis, double low, double high) =>
        Generate.LinearSpaced(21, Math.Max(low, axis.Ruler.Low), Math.Min(high, axis.Ruler.High))
            .Select(z => axis.Playable(axis.Ruler.ToX(z))).Concat(axis.IsSwitch ? axis.SwitchValues : [axis.Best]);

    /// <summary>From the start out to where the duels reach, since the rest is the prior's guess.</summary>
    private static IEnumerable<CurvePoint> Curve(Axis axis) =>
        from x in Between(axis, Math.Min(axis.Ruler.ToZ(axis.Sides[0]), 0), Math.Max(axis.Ruler.ToZ(axis.Sides[3]), 0))
            .Distinct().Order()
        let loss = axis.Loss(axis.Best, x)
        select new CurvePoint(x, Elo(loss.Mean, loss.Sd));

    /// <summary>More pairs move the expected slope by a variance V, and moving after it gains V/2h.</summary>
    private double GainFrom(long more) => Enumerable.Sum(
        from axis in axes
        where axis.Z > axis.Ruler.Low && axis.Z < axis.Ruler.High
        let v = Cubic.Terms(axis.C) - Cubic.Terms(-axis.C)
        let reading = axis.Belief.Covariance.Along(v) + (noise.Tau * noise.Tau / more)
        select Math.Pow(axis.Belief.Covariance.G.Dot(v), 2) / reading / (2 * axis.Belief.Curvature) / Kappa);

    /// <summary>
    /// Parameters that have shown nothing go back to their start. A weak one looks like a dead one, so the least risks
    /// go first, until they add up to the price. That is higher for a few parameters, as each is then read by itself.
    /// </summary>
    private double[] Values()
    {
        double[] values = Array.ConvertAll(axes, axis => _hasFound ? axis.Best : axis.Ruler.Start);
        double Risk(Axis axis) => Math.Max(axis.Loss(axis.Start, axis.Best).Mean, 0) * Math.Exp(axis.Belief.LogOdds);
        double allowance = (StayingPrice + (1.0 / axes.Length)) * noise.Tau / Math.Sqrt(pairs);
        var idle = axes.Index().Where(one => one.Item.Belief.LogOdds < IdleOdds);
        foreach (var (i, axis) in idle.OrderBy(one => Risk(one.Item)))
        {
            values[i] = (allowance -= Risk(axis)) >= 0 ? axis.Ruler.Start : values[i];
        }

        return values;
    }

    /// <summary>An optimum moves by ρ √(h₂/h₁) times a partner's error. Along a valley, errors feed back.</summary>
    private double[] JointVariances(List<(Coupling Coupling, double Probability)> links)
    {
        double[] own = Array.ConvertAll(axes, axis => axis.Belief.OptimumVariance + Math.Pow(Kink * axis.C, 2));
        return Enumerable.Range(0, 10).Aggregate(own, (joint, _) =>
        {
            var shared = new double[axes.Length];
            foreach (var ((i, j, rho), probability) in links)
            {
                double ratio = axes[j].Belief.Curvature / axes[i].Belief.Curvature;
                shared[i] += probability * rho * rho * ratio * joint[j];
                shared[j] += probability * rho * rho / ratio * joint[i];
            }

            return [.. axes.Select((axis, i) => own[i] + Math.Min(shared[i], axis.Belief.PriorVariance))];
        });
    }

    private ParameterFinding Finding(Axis axis, double value, double variance)
    {
        var (ruler, centre, margin) = (axis.Ruler, axis.Belief.Optimum, Z95 * Math.Sqrt(variance));
        double[] possible = axis.IsSwitch
            ? [value, .. axis.SwitchValues.Where(x => axis.Loss(x, axis.Best) is var (loss, sd) && loss <= Z95 * sd)]
            : [value, ruler.ToX(centre - margin), ruler.ToX(centre + margin)];
        var optimum = new Estimate(value, possible.Min(), possible.Max());
        return new(value, (optimum.High - optimum.Low) / (2 * Z95), optimum, Gain((axis, value)), Label(axis, value))
        {
            Curve = pairs > 0 ? [.. Curve(axis)] : [],
        };
    }

    private Influence Label(Axis axis, double value) => _hasFound && axis.Belief.LogOdds > 2 * FoundOdds
        ? value == axis.Ruler.Min ? Influence.AtMin : value == axis.Ruler.Max ? Influence.AtMax : Influence.Matters
        : Between(axis, axis.Z - 0.5, axis.Z + 0.5).Select(x => axis.Loss(x, value))
            .All(loss => Math.Abs(loss.Mean) + (Z95 * loss.Sd) < FlatLoss * noise.Scale) ? Influence.Flat
        : Influence.Unclear;
}
