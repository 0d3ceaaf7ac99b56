using System.Numerics.Tensors;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Turns evidence into beliefs. It infers the tune's typical cell of the <see cref="PriorGrid"/> and its share of dead
/// parameters from all of them together, and then each parameter under the prior that the others give it.
/// </summary>
internal sealed class Inference(SkewPrior skew)
{
    // In units. An optimum that is further beyond a bound must not widen the interval within it.
    private const double MostBeyondBound = 1;

    // The posterior of the tune's dead share and cell, up to a factor. Each share has a row of all the cells.
    private readonly double[] _tune = new double[DeadShares.Count * PriorGrid.Cells];

    // Of the parameter in hand: by the others' games, the chance that it is live in a tune of each cell.
    private readonly double[] _liveInTune = new double[PriorGrid.Cells];

    // The posterior of its own cell, if it is live.
    private readonly double[] _weights = new double[PriorGrid.Cells];
    private readonly double[] _scratch = new double[PriorGrid.Cells];
    private readonly Likelihoods _likelihoods = new(skew);

    /// <summary>Gives the log-odds of all the games, against no parameter's doing anything.</summary>
    public double Review(Axis[] axes, double scale)
    {
        double logOdds = InferTune(axes, scale);
        foreach (var axis in axes)
        {
            _likelihoods.Measure(axis, scale);
            var life = WeighLife();
            WeighCells();
            axis.Believe(Mix(axis, scale, life));
            if (!axis.IsSwitch)
            {
                ObserveSkew(axis, scale, life.Chance);
            }
        }

        skew.Learn();
        return logOdds;
    }

    private Span<double> TuneWith(int share) => _tune.AsSpan(share * PriorGrid.Cells, PriorGrid.Cells);

    /// <summary>
    /// Equation 8: P(t, δ | games) ∝ P(t) P(δ) Π (δ + (1 − δ) L(t)). The sum of the right side is the odds.
    /// </summary>
    private double InferTune(Axis[] axes, double scale)
    {
        for (int share = 0; share < DeadShares.Count; share++)
        {
            TensorPrimitives.Multiply(PriorGrid.OfTune, DeadShares.Prior[share], TuneWith(share));
        }

        TensorPrimitives.Log<double>(_tune, _tune);
        double logPeaks = 0;
        foreach (var axis in axes)
        {
            _likelihoods.Measure(axis, scale);
            logPeaks += _likelihoods.LogPeak;
            for (int share = 0; share < DeadShares.Count; share++)
            {
                _likelihoods.LiveOrDead(DeadShares.Values[share], _scratch);
                TensorPrimitives.Log<double>(_scratch, _scratch);
                TensorPrimitives.Add(TuneWith(share), _scratch, TuneWith(share));
            }
        }

        logPeaks += Likelihoods.Exponentiate(_tune);
        return logPeaks + Math.Log(TensorPrimitives.Sum<double>(_tune));
    }

    /// <summary>Equation 9 for being live at all. The tune's posterior less its own part is the others'.</summary>
    private Life WeighLife()
    {
        Array.Clear(_liveInTune);
        double priorOfDead = 0;
        for (int share = 0; share < DeadShares.Count; share++)
        {
            double deadShare = DeadShares.Values[share];
            Span<double> givenOthers = _scratch;
            _likelihoods.LiveOrDead(deadShare, givenOthers);
            TensorPrimitives.Divide(TuneWith(share), givenOthers, givenOthers);
            TensorPrimitives.MultiplyAdd(givenOthers, 1 - deadShare, _liveInTune, _liveInTune);
            priorOfDead += deadShare * TensorPrimitives.Sum<double>(givenOthers);
        }

        double priorOfLive = TensorPrimitives.Sum<double>(_liveInTune);
        double live = TensorPrimitives.Dot(_liveInTune, _likelihoods.OfTuneCell);
        double dead = priorOfDead * _likelihoods.OfBeingDead;
        return new Life(Chance: live / (live + dead), LogOdds: _likelihoods.LogPeak + Math.Log(live / priorOfLive));
    }

    /// <summary>Equation 9: P(j | games) ∝ L(j) Σ (1 − δ) P(j | t) P(t, δ | the others' games).</summary>
    private void WeighCells()
    {
        Array.Clear(_weights);
        for (int tuneCell = 0; tuneCell < PriorGrid.Cells; tuneCell++)
        {
            PriorGrid.SpreadAround(tuneCell, _liveInTune[tuneCell], _weights);
        }

        TensorPrimitives.Multiply(_weights, _likelihoods.OfOwnCell, _weights);
        TensorPrimitives.Divide(_weights, TensorPrimitives.Sum<double>(_weights), _weights);
    }

    /// <summary>The means and variances of the cells' posteriors, mixed by equation 9's weights.</summary>
    private Belief Mix(Axis axis, double scale, Life life)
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

        // A dead parameter's cubic is 0.
        mean = life.Chance * mean;
        secondMoment = life.Chance * secondMoment;
        return new Belief(
            mean,
            Covariance: secondMoment + (-1 * mean).Outer(mean),
            curvature,
            Optimum: axis.Z + meanWay,
            OptimumVariance: Math.Max(secondMomentOfWay - (meanWay * meanWay), 0),
            priorVariance,
            life);
    }

    private void ObserveSkew(Axis axis, double scale, double liveChance)
    {
        for (int cell = 0; cell < PriorGrid.Cells; cell++)
        {
            ref readonly var posterior = ref _likelihoods.Posteriors[cell];
            double h = scale * PriorGrid.Curvatures[cell];
            double mean = axis.Coordinate.Outward * posterior.Mean.K / h;
            double variance = posterior.Covariance.K.K / (h * h);
            skew.Observe(liveChance * _weights[cell], mean, variance);
        }
    }
}
