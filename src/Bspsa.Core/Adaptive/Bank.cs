using static System.Numerics.Tensors.TensorPrimitives;
using static Bspsa.Core.Adaptive.Constants;
using static Bspsa.Core.Adaptive.Prior;

namespace Bspsa.Core.Adaptive;

/// <summary>Turns evidence into beliefs, by a filter for each cell of the <see cref="Prior"/>.</summary>
internal sealed class Bank
{
    public Skews Skews = new(0, UsualSkew);

    // Of the parameter in hand: its likelihood in each cell, its likelihood were each the tune's, and its posterior.
    private readonly Filter[] _filters = new Filter[Cells];
    private readonly double[] _likelihood = new double[Cells], _givenTune = new double[Cells];
    private readonly double[] _weights = new double[Cells], _tune = new double[Cells], _liveTune = new double[Cells];

    /// <summary>Gives the log-odds of all the games, against no parameter's doing anything.</summary>
    public double Review(Axis[] axes, double scale)
    {
        // The posterior of the tune's typical cell, from all the parameters together. To tell which are dead, it is
        // also found with the dead set apart, or they would pass for weak ones by making weakness seem typical.
        Log<double>(OfTune, _tune);
        _tune.CopyTo(_liveTune, 0);
        foreach (var axis in axes)
        {
            double top = Weigh(axis, scale);
            for (int cell = 0; cell < Cells; cell++)
            {
                _tune[cell] += top + Math.Log(_givenTune[cell]);
                _liveTune[cell] += Math.Log(LiveOrDead(cell, top));
            }
        }

        Exponentiate(_liveTune);
        double logOdds = Exponentiate(_tune) + Math.Log(Sum<double>(_tune));
        Array.ForEach(axes, axis => axis.Belief = Mix(axis, scale, WeighCells(Weigh(axis, scale))));
        Skews = Skews.Learned();
        return logOdds;
    }

    /// <summary>Turns logarithms into numbers up to 1, none too small to divide by. Gives the largest.</summary>
    private static double Exponentiate(Span<double> logs)
    {
        double top = Max<double>(logs);
        Subtract(logs, top, logs);
        Max(logs, -60, logs);
        Exp(logs, logs);
        return top;
    }

    /// <summary>Runs a parameter's filters. Its likelihoods are shares of the largest, whose log it gives.</summary>
    private double Weigh(Axis axis, double scale)
    {
        for (int cell = 0; cell < Cells; cell++)
        {
            // g = h (z − optimum), and k = h · skew. A switch has no shape, so its h may have either sign.
            double h = scale * Curvatures[cell];
            var prior = h * new Cubic(axis.Z - axis.Origin, 1, axis.Ruler.Outward * Skews.Lean);
            _filters[cell] = axis.IsSwitch
                ? Filter.Solve(axis.Evidence, default, h * Distances[cell], new(0, 1, 0), h)
                : Filter.Solve(axis.Evidence, prior, h * Distances[cell], new(0, 0, 1), h * Skews.Sd);
            _likelihood[cell] = _filters[cell].LogLikelihood;
        }

        double top = Exponentiate(_likelihood);
        for (int cell = 0; cell < Cells; cell++)
        {
            double Given(int width) => Dot<double>(OfLevel[cell % Levels], OfWidth(_likelihood, width));
            _givenTune[cell] = double.Lerp(Given(cell / Levels), Given(Far), FarShare);
        }

        return top;
    }

    private double LiveOrDead(int cell, double top) =>
        double.Lerp(_givenTune[cell], Math.Exp(Math.Min(-top, 60)), DeadShare);

    /// <summary>Its posterior over the cells, under the prior that the others give it. Gives its log-odds.</summary>
    private double WeighCells(double top)
    {
        double live = 0, all = 0;
        Array.Clear(_weights);
        for (int cell = 0; cell < Cells; cell++)
        {
            Span<double> near = OfWidth(_weights, cell / Levels), far = OfWidth(_weights, Far);
            double weight = _tune[cell] / _givenTune[cell], others = _liveTune[cell] / LiveOrDead(cell, top);
            MultiplyAdd(OfLevel[cell % Levels], (1 - FarShare) * weight, near, near);
            MultiplyAdd(OfLevel[cell % Levels], FarShare * weight, far, far);
            (live, all) = (live + (others * _givenTune[cell]), all + others);
        }

        Multiply(_weights, _likelihood, _weights);
        Divide(_weights, Sum<double>(_weights), _weights);
        return top + Math.Log(live / all);
    }

    /// <summary>The means and variances of the mixture of the filters.</summary>
    private Belief Mix(Axis axis, double scale, double logOdds)
    {
        var (mean, square, low, high) = (default(Cubic), default(Square), axis.Ruler.Low, axis.Ruler.High);
        double curvature = 0, way = 0, waySquared = 0, priorVariance = 0;
        for (int cell = 0; cell < Cells; cell++)
        {
            var ((own, covariance, _), weight, h) = (_filters[cell], _weights[cell], scale * Curvatures[cell]);
            (mean, square) = (mean + (weight * own), square + (weight * (covariance + own.Outer(own))));
            Skews.Observe(axis.IsSwitch ? 0 : weight, axis.Ruler.Outward * own.K / h, covariance.K.K / (h * h));

            // The optimum is −g/h away. One that is far beyond a bound must not widen the interval within it.
            double away = Math.Clamp(-own.G / h, low - 1 - axis.Z, high + 1 - axis.Z);
            (way, curvature) = (way + (weight * away), curvature + (weight * h));
            waySquared += weight * ((away * away) + (covariance.G.G / (h * h)));
            priorVariance += weight * Distances[cell] * Distances[cell];
        }

        double variance = Math.Max(waySquared - (way * way), 0);
        return new(mean, square + (-1 * mean).Outer(mean), curvature, axis.Z + way, variance, priorVariance, logOdds);
    }
}
