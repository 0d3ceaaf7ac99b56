using System.Numerics.Tensors;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Turns evidence into beliefs. It infers the tune's typical cell of the <see cref="PriorGrid"/> from all the
/// parameters together, and then each parameter under the prior that the others give it.
/// </summary>
internal sealed class Inference(SkewPrior skew)
{
    // In units. An optimum that is further beyond a bound must not widen the interval within it.
    private const double MostBeyondBound = 1;

    // The posterior of the tune's cell, up to a factor.
    private readonly double[] _tune = new double[PriorGrid.Cells];

    // The same with the dead set apart, or they would pass for weak ones by making weakness seem typical.
    private readonly double[] _liveTune = new double[PriorGrid.Cells];

    // Of the parameter in hand. The weights are the posterior of its own cell.
    private readonly Likelihoods _likelihoods = new(skew);
    private readonly double[] _weights = new double[PriorGrid.Cells];

    /// <summary>Gives the log-odds of all the games, against no parameter's doing anything.</summary>
    public double Review(Axis[] axes, double scale)
    {
        double logOdds = InferTune(axes, scale);
        foreach (var axis in axes)
        {
            _likelihoods.Measure(axis, scale);
            WeighCells();
            axis.Believe(Mix(axis, scale));
            if (!axis.IsSwitch)
            {
                ObserveSkew(axis, scale);
            }
        }

        skew.Learn();
        return logOdds;
    }

    /// <summary>Equation 8: P(t | games) ∝ P(t) Π L(t). The sum of the right side is the odds.</summary>
    private double InferTune(Axis[] axes, double scale)
    {
        TensorPrimitives.Log<double>(PriorGrid.OfTune, _tune);
        _tune.CopyTo(_liveTune, 0);
        foreach (var axis in axes)
        {
            _likelihoods.Measure(axis, scale);
            for (int cell = 0; cell < PriorGrid.Cells; cell++)
            {
                _tune[cell] += _likelihoods.LogPeak + Math.Log(_likelihoods.OfTuneCell[cell]);
                _liveTune[cell] += Math.Log(_likelihoods.LiveOrDead(cell));
            }
        }

        Likelihoods.Exponentiate(_liveTune);
        double logPeak = Likelihoods.Exponentiate(_tune);
        return logPeak + Math.Log(TensorPrimitives.Sum<double>(_tune));
    }

    /// <summary>Equation 9: P(j | games) ∝ L(j) Σ P(j | t) P(t | the others' games).</summary>
    private void WeighCells()
    {
        Array.Clear(_weights);
        for (int tuneCell = 0; tuneCell < PriorGrid.Cells; tuneCell++)
        {
            double givenOthers = _tune[tuneCell] / _likelihoods.OfTuneCell[tuneCell];
            PriorGrid.SpreadAround(tuneCell, givenOthers, _weights);
        }

        TensorPrimitives.Multiply(_weights, _likelihoods.OfOwnCell, _weights);
        TensorPrimitives.Divide(_weights, TensorPrimitives.Sum<double>(_weights), _weights);
    }

    /// <summary>The means and variances of the cells' posteriors, mixed by equation 9's weights.</summary>
    private Belief Mix(Axis axis, double scale)
    {
        double leastWay = axis.Coordinate.Low - MostBeyondBound - axis.Z;
        double mostWay = axis.Coordinate.High + MostBeyondBound - axis.Z;

        Cubic mean = default;
        Matrix3 secondMoment = default;
        double curvature = 0;
        double priorVariance = 0;
        double meanWay = 0;
        double secondMomentOfWay = 0;
        for (int cell = 0; cell < PriorGrid.Cells; cell++)
        {
            ref readonly var posterior = ref _likelihoods.Posteriors[cell];
            double weight = _weights[cell];
            double h = scale * PriorGrid.Curvatures[cell];
            mean += weight * posterior.Mean;
            secondMoment += weight * (posterior.Covariance + posterior.Mean.Outer(posterior.Mean));
            curvature += weight * h;
            priorVariance += weight * PriorGrid.Distances[cell] * PriorGrid.Distances[cell];

            // The optimum is −g/h away.
            double way = Math.Clamp(-posterior.Mean.G / h, leastWay, mostWay);
            double wayVariance = posterior.Covariance.G.G / (h * h);
            meanWay += weight * way;
            secondMomentOfWay += weight * ((way * way) + wayVariance);
        }

        return new Belief(
            mean,
            Covariance: secondMoment + (-1 * mean).Outer(mean),
            curvature,
            Optimum: axis.Z + meanWay,
            OptimumVariance: Math.Max(secondMomentOfWay - (meanWay * meanWay), 0),
            priorVariance,
            OwnLogOdds());
    }

    /// <summary>That the parameter in hand is like the others that are live, against its doing nothing.</summary>
    private double OwnLogOdds()
    {
        double weighted = 0;
        double total = 0;
        for (int tuneCell = 0; tuneCell < PriorGrid.Cells; tuneCell++)
        {
            double givenOthers = _liveTune[tuneCell] / _likelihoods.LiveOrDead(tuneCell);
            weighted += givenOthers * _likelihoods.OfTuneCell[tuneCell];
            total += givenOthers;
        }

        return _likelihoods.LogPeak + Math.Log(weighted / total);
    }

    private void ObserveSkew(Axis axis, double scale)
    {
        for (int cell = 0; cell < PriorGrid.Cells; cell++)
        {
            ref readonly var posterior = ref _likelihoods.Posteriors[cell];
            double h = scale * PriorGrid.Curvatures[cell];
            double mean = axis.Coordinate.Outward * posterior.Mean.K / h;
            double variance = posterior.Covariance.K.K / (h * h);
            skew.Observe(_weights[cell], mean, variance);
        }
    }
}
