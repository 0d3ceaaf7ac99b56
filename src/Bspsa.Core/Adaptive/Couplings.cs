using System.Numerics.Tensors;
using Bspsa.Core.Experiments;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Learns a term g u₁u₂ of the loss for pairs of parameters, with u measured from the best values. A pair of games
/// shows it through the midpoints a and differences d of its duels: it adds g (a₁d₂ + a₂d₁) to D. Each g is a
/// regression of its own on that, under a prior by which most are 0. Row k holds the pairs that are k + 1 apart.
/// </summary>
internal sealed class Couplings
{
    private readonly int _count;
    private readonly int _rows;
    private readonly Table<double> _g;
    private readonly Table<double> _variance;
    private readonly Table<double> _feature;
    private readonly Table<double> _precision;
    private readonly Table<double> _pull;

    // The mean u of the one parameter, as the other's evidence has met it.
    private readonly Table<double> _seenByFirst;
    private readonly Table<double> _seenBySecond;
    private readonly double[] _midpoint;
    private readonly double[] _half;

    // Sums over the pairs since the last review, of a, d² and d × surprise; and of d² before that.
    private readonly double[] _midpoints;
    private readonly double[] _squares;
    private readonly double[] _scores;
    private readonly double[] _earlierSquares;
    private double _weight;

    public Couplings(int count)
    {
        bool watchesAll = count * (count - 1L) / 2 <= WatchedPairs;
        (_count, _rows) = (count, watchesAll ? count - 1 : Math.Max(LeastNeighbours, WatchedPairs / count));
        Table<double> Pairs() => new(_rows, count);
        double[] Each() => new double[count];
        (_g, _variance, _feature, _precision, _pull) = (Pairs(), Pairs(), Pairs(), Pairs(), Pairs());
        (_seenByFirst, _seenBySecond) = (Pairs(), Pairs());
        (_midpoint, _half) = (Each(), Each());
        (_midpoints, _squares, _scores, _earlierSquares) = (Each(), Each(), Each(), Each());
    }

    /// <summary>Those that are large enough to act on.</summary>
    public IEnumerable<Link> Links => Watched().Where(pair => _g[pair.Row, pair.First] != 0).Select(pair =>
        new Link(pair.First, pair.Second, _g[pair.Row, pair.First], _variance[pair.Row, pair.First]));

    /// <summary>The g at which ρ is 1.</summary>
    public static double Full(Profile one, Profile other) =>
        2 * Math.Sqrt(one.Summary.Steepness) * Math.Sqrt(other.Summary.Steepness);

    public void SetPlayed(int parameter, double plus, double minus) =>
        (_midpoint[parameter], _half[parameter]) = ((plus + minus) / 2, minus - plus);

    /// <summary>What the couplings add to D, for the values that were last set.</summary>
    public double Expected()
    {
        for (int row = 0; row < _rows; row++)
        {
            int length = _count - row - 1;
            var feature = _feature[row][..length];
            TensorPrimitives.Multiply(_midpoint.AsSpan(0, length), _half.AsSpan(row + 1), feature);
            TensorPrimitives.MultiplyAdd(_midpoint.AsSpan(row + 1), _half.AsSpan(0, length), feature, feature);
        }

        return TensorPrimitives.Dot<double>(_feature.Cells, _g.Cells);
    }

    public void Observe(double weight, double surprise)
    {
        TensorPrimitives.MultiplyAdd(_feature.Cells, surprise, _pull.Cells, _pull.Cells);
        TensorPrimitives.Multiply(_feature.Cells, _feature.Cells, _feature.Cells);
        TensorPrimitives.MultiplyAdd(_feature.Cells, weight, _precision.Cells, _precision.Cells);
        TensorPrimitives.MultiplyAdd(_midpoint, weight, _midpoints, _midpoints);
        TensorPrimitives.MultiplyAdd(_half, surprise, _scores, _scores);
        TensorPrimitives.Multiply(_half, _half, _half);
        TensorPrimitives.MultiplyAdd(_half, weight, _squares, _squares);
        _weight += weight;
    }

    /// <summary>Estimates each g anew, and corrects the parameters' evidence for the change.</summary>
    public void Learn(Profile[] profiles, double tau)
    {
        CloseBatch();
        var found = Watched().GroupBy(pair => Math.Min(pair.Row, 2)).SelectMany(kind =>
        {
            // Next-door neighbours, those with one between them, and the rest each have a prior of their own.
            var readings = kind.Select(pair => Reading(pair, profiles, tau)).ToList();
            return kind.Zip(CouplingPrior.Posteriors(readings, kind.Key == 0 ? CoupledNeighbours : CoupledOthers));
        });
        var groups = new Groups(_count);
        foreach (var ((row, i, j), (rho, variance)) in found.OrderByDescending(one => Math.Abs(one.Second.Rho)))
        {
            double full = Full(profiles[i], profiles[j]);
            double g = Math.Abs(rho) > LeastCoupling && groups.TryJoin(i, j) ? rho * full : 0;
            double change = g - _g[row, i];
            profiles[i].Tilt(-change * _seenByFirst[row, i]);
            profiles[j].Tilt(-change * _seenBySecond[row, i]);
            _pull[row, i] -= change * _precision[row, i];
            (_g[row, i], _variance[row, i]) = (g, variance * full * full);
        }
    }

    /// <summary>The best values have moved by these amounts of u. The evidence must be as if played there.</summary>
    public void Recentre(Profile[] profiles, double[] moves)
    {
        foreach (var (row, i, j) in Watched())
        {
            profiles[i].Tilt(_g[row, i] * moves[j]);
            profiles[j].Tilt(_g[row, i] * moves[i]);
            _seenByFirst[row, i] -= moves[j];
            _seenBySecond[row, i] -= moves[i];
        }
    }

    public void Fade(double factor)
    {
        foreach (var sums in new[] { _precision.Cells, _pull.Cells, _earlierSquares })
        {
            TensorPrimitives.Multiply(sums, factor, sums);
        }
    }

    public void Walk(StateWalk walk)
    {
        Array.ForEach(
            [_g, _variance, _precision, _pull, _seenByFirst, _seenBySecond], table => walk.Visit(table.Cells));
        Array.ForEach([_midpoints, _squares, _scores, _earlierSquares], sums => walk.Visit(sums));
        walk.Visit(ref _weight);
    }

    private IEnumerable<(int Row, int First, int Second)> Watched() =>
        from row in Enumerable.Range(0, _rows)
        from first in Enumerable.Range(0, _count - row - 1)
        select (row, first, first + row + 1);

    /// <summary>The log-likelihood of ρ is pull · ρ − ½ precision · ρ².</summary>
    private (double Pull, double Precision) Reading(
        (int Row, int First, int Second) pair, Profile[] profiles, double tau)
    {
        var (row, i, j) = pair;
        double full = Full(profiles[i], profiles[j]) / tau;
        return (
            (_pull[row, i] + (_g[row, i] * _precision[row, i])) * full / tau,
            Math.Max(_precision[row, i], 0) * full * full);
    }

    /// <summary>A midpoint's mean looks like a slope of the other parameter, so only its variation shows g.</summary>
    private void CloseBatch()
    {
        if (_weight == 0)
        {
            return;
        }

        TensorPrimitives.Divide(_midpoints, _weight, _midpoints);
        TensorPrimitives.Add(_earlierSquares, _squares, _earlierSquares);
        double Share(int i) => _squares[i] > 0 ? _squares[i] / _earlierSquares[i] : 0;
        foreach (var (row, i, j) in Watched())
        {
            var (first, second) = (_midpoints[i], _midpoints[j]);
            _pull[row, i] -= (second * _scores[i]) + (first * _scores[j]);
            _precision[row, i] -= (second * second * _squares[i]) + (first * first * _squares[j]);
            _seenByFirst[row, i] = double.Lerp(_seenByFirst[row, i], second, Share(i));
            _seenBySecond[row, i] = double.Lerp(_seenBySecond[row, i], first, Share(j));
        }

        Array.ForEach([_midpoints, _squares, _scores], sums => Array.Clear(sums));
        _weight = 0;
    }
}

/// <summary>The term G u₁u₂ of two parameters' loss.</summary>
internal readonly record struct Link(int First, int Second, double G, double Variance);
