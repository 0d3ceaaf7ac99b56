using System.Numerics.Tensors;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Core.Statistics;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>What is known of one parameter's loss, in units of w, and which duels it plays next.</summary>
internal sealed class Profile
{
    public const int Duels = 4;

    // The expected loss above the best value's, at points spread over the range.
    private readonly double[] _points = new double[Lattice.Capacity];
    private readonly double[] _loss = new double[Lattice.Capacity];
    private readonly double[] _sides = new double[2 * Duels];

    // The standard deviation of that loss, and u: the distance from the best value, stretched to make the loss h u².
    private readonly double[] _lossSd = new double[Lattice.Capacity];
    private readonly double[] _stretched = new double[Lattice.Capacity];
    private readonly double[] _stretchedKnots = new double[Evidence.Capacity];
    private readonly bool _isFirstEdition;
    private Summary _summary;
    private double _origin;
    private long _pointCount = 1;
    private Belief _belief;
    private double _unit;
    private double _spread;

    public Profile(Parameter parameter, Edition edition)
    {
        _isFirstEdition = edition == Edition.First;
        (Min, Max, IsInteger) = (Domain.Lowest(parameter), Domain.Highest(parameter), parameter.IsInteger);
        (Name, Start) = (parameter.Name, _origin = Math.Clamp(parameter.Start, Min, Max));
        Outward = Start < 0 && !_isFirstEdition ? -1 : 1;
        double c = Math.Max(parameter.CEnd ?? (FirstC * (Max - Min)), IsInteger ? 1 : Resolution);
        _unit = Math.Min(Max - Min, UnitOverCEnd * c);
        _spread = _unit / 8;
        double margin = EloScale.Z95 * _spread;
        _belief = new Belief { Value = Start, Sd = _spread, Low = Start - margin, High = Start + margin };
        for (int duel = 0; duel < Duels; duel++)
        {
            (_sides[2 * duel], _sides[(2 * duel) + 1]) = (Playable(Start - c), Playable(Start + c));
        }

        Evidence.Insert(_sides[0], 0);
        Evidence.Insert(_sides[1], 0);
    }

    public string Name { get; }

    public double Start { get; }

    /// <summary>The centre of the prior: the start, or that of the tune which this one goes on from.</summary>
    public double Origin => _origin;

    /// <summary>Away from zero. Shapes are pooled in this direction, so that −x teaches the same as x.</summary>
    public float Outward { get; }

    /// <summary>As last reported, until the loss changes.</summary>
    public CurvePoint[]? Curve { get; set; }

    public ref Summary Summary => ref _summary;

    public ReadOnlySpan<double> Points => _points.AsSpan(0, (int)_pointCount);

    /// <summary>The standard deviation of the loss at each of the points.</summary>
    public Span<double> LossSd => _lossSd;

    public double Min { get; }

    public double Max { get; }

    public bool IsInteger { get; }

    public Evidence Evidence { get; } = new();

    public ref Belief Belief => ref _belief;

    /// <summary>The length that the priors are stated in: the range, or less where the range is far too wide.</summary>
    public ref double Unit => ref _unit;

    /// <summary>How far from the best value the optimum may well be.</summary>
    public ref double Spread => ref _spread;

    /// <summary>The least difference in value that is worth telling apart.</summary>
    public double Resolution => IsInteger ? 0.25 : Math.Max(1e-9 * (Max - Min), 1e-13 * Math.Abs(Start));

    /// <summary>The two sides of each duel in turn.</summary>
    public Span<double> Sides => _sides;

    public double Playable(double x) => Math.Clamp(IsInteger ? Math.Round(x) : x, Min, Max);

    /// <summary>The ends of the duels and one more value.</summary>
    public (double Lowest, double Highest) SpanWith(double x) =>
        (Math.Min(TensorPrimitives.Min<double>(_sides), x), Math.Max(TensorPrimitives.Max<double>(_sides), x));

    public double LossAt(double x) => Position.Find(Points, x).Of(_loss);

    /// <summary>The same, and quicker, for a value whose place among the knots is known.</summary>
    public double LossAt(double x, Position knot) =>
        Evidence.Knots[knot.Index] == x ? Evidence.Loss[knot.Index] : LossAt(x);

    public void SetLoss(ReadOnlySpan<double> points, ReadOnlySpan<double> loss)
    {
        points.CopyTo(_points);
        loss.CopyTo(_loss);
        (_pointCount, Curve) = (points.Length, null);
        for (int i = 0; i < Evidence.Count; i++)
        {
            Evidence.Loss[i] = LossAt(Evidence.Knots[i]);
        }
    }

    public double StretchedAt(double x) => Position.Find(Points, x).Of(_stretched);

    public double StretchedAt(Position knot) => knot.Of(_stretchedKnots);

    /// <summary>Works out h and u from the loss, which is least at <paramref name="best"/>.</summary>
    public void Stretch(double best)
    {
        for (int i = 0; i < _pointCount; i++)
        {
            _stretched[i] = Math.CopySign(Math.Sqrt(Math.Max(_loss[i], 0)), _points[i] - best);
        }

        var (lowest, highest) = SpanWith(best);
        double root = (StretchedAt(highest) - StretchedAt(lowest)) / (highest - lowest);
        _summary.Steepness = root * root;
        for (int i = 0; i < _pointCount; i++)
        {
            _stretched[i] = root > 0 ? _stretched[i] / root : _points[i] - best;
        }
    }

    /// <summary>The value that is this far in u from another, and no further out than the duels.</summary>
    public double Unstretched(double from, double distance)
    {
        var (x, u, step) = (from, StretchedAt(from), Math.Sign(distance));
        double wanted = u + distance;
        int next = Position.Find(Points, from).Index + (step > 0 ? 1 : 0);
        for (int i = next; step != 0 && (uint)i < _pointCount; i += step)
        {
            if (step * (_stretched[i] - wanted) >= 0)
            {
                x = _stretched[i] == u ? x : double.Lerp(x, _points[i], (wanted - u) / (_stretched[i] - u));
                break;
            }

            (x, u) = (_points[i], _stretched[i]);
        }

        var (lowest, highest) = SpanWith(from);
        return Math.Clamp(x, lowest, highest);
    }

    /// <summary>Measures u from this value from now on.</summary>
    public void CentreStretch(double value)
    {
        TensorPrimitives.Subtract(_stretched, StretchedAt(value), _stretched);
        for (int i = 0; i < Evidence.Count; i++)
        {
            _stretchedKnots[i] = StretchedAt(Evidence.Knots[i]);
        }
    }

    /// <summary>Adds slope · u to the loss, as the move of a coupled parameter does.</summary>
    public void Tilt(double slope)
    {
        if (slope != 0)
        {
            Span<double> amounts = stackalloc double[Evidence.Capacity];
            TensorPrimitives.Multiply(_stretchedKnots, slope, amounts);
            Evidence.Raise(amounts);
            TensorPrimitives.MultiplyAdd(_stretched, slope, _loss, _loss);
        }
    }

    public InheritedCurve Bequeath()
    {
        var (b, m) = Evidence.Export();
        double unit = _unit < Max - Min ? _unit : 0;
        return new(_origin, _belief.Value, _spread, unit, [.. Evidence.Knots], [.. Evidence.Loss], b, m);
    }

    /// <summary>Takes up an earlier tune's evidence. A review must follow.</summary>
    public void Inherit(InheritedCurve curve, bool isDoubted, double tau)
    {
        Evidence.Import(curve);
        SetLoss(curve.Knots, curve.Loss);
        (_belief.Value, _spread) = (Playable(curve.Value), Math.Clamp(curve.Spread, Resolution, Max - Min));
        _unit = Math.Min(curve.Unit > 0 ? curve.Unit : _unit, Max - Min);
        (_sides[0], _sides[1]) = (Playable(curve.Knots[0]), Playable(curve.Knots[^1]));
        if (!isDoubted)
        {
            _origin = curve.Origin;
            return;
        }

        // Moving the optimum by δ adds −δ f′ to the loss, and a slope is uncertain even where f′ is.
        double shift = DoubtedShift * (Math.Abs(curve.Value - curve.Origin) + curve.Spread);
        Span<double> slopes = stackalloc double[Evidence.Capacity];
        for (int i = 0; i < curve.Knots.Length; i++)
        {
            var (below, above) = (Math.Max(i - 1, 0), Math.Min(i + 1, curve.Knots.Length - 1));
            slopes[i] = (curve.Loss[above] - curve.Loss[below]) / (curve.Knots[above] - curve.Knots[below]);
        }

        Evidence.Fade(DoubtedWeight);
        Evidence.Blur(slopes, tau * tau / (shift * shift));
        TensorPrimitives.Subtract(curve.Knots, curve.Value, slopes);
        Evidence.Blur(slopes, 0);
        _spread = Math.Min(Math.Max(_spread, shift), Max - Min);
    }

    /// <summary>Makes a knot of each side, giving up the most crowded of the others when there is no room.</summary>
    public void PlaceKnots(double tau)
    {
        foreach (double x in _sides)
        {
            if (Evidence.Count == Evidence.Capacity && !Evidence.Knots.Contains(x))
            {
                Evidence.Remove(MostCrowdedKnot(tau), tau);
            }

            Evidence.Insert(x, LossAt(x));
        }
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(_points);
        walk.Visit(_loss);
        walk.Visit(_sides);
        walk.Visit(ref _pointCount);
        walk.Visit(ref _unit);
        walk.Visit(ref _spread);
        _belief.Walk(walk);
        Evidence.Walk(walk);
        if (!_isFirstEdition)
        {
            walk.Visit(_lossSd);
            walk.Visit(_stretched);
            walk.Visit(_stretchedKnots);
            walk.Visit(ref _origin);
            _summary.Walk(walk);
        }
    }

    /// <summary>The knot that is nearest its neighbours, for its distance out and for what it has shown.</summary>
    private int MostCrowdedKnot(double tau)
    {
        var knots = Evidence.Knots;
        double nearLoss = Math.Abs(LossAt(_belief.Value - (2 * _spread)) + LossAt(_belief.Value + (2 * _spread)));
        (int Index, double Room) least = (0, double.PositiveInfinity);
        for (int i = 0; i < knots.Length; i++)
        {
            double distance = Math.Abs(knots[i] - _belief.Value) + (2 * _spread);
            double gaps = i == 0 || i == knots.Length - 1
                ? distance * distance
                : (knots[i] - knots[i - 1]) * (knots[i + 1] - knots[i]);
            double pairs = Math.Abs(Evidence.M[i * (Evidence.Capacity + 1)]);
            double signal = Math.Sqrt(pairs) * (Math.Abs(Evidence.Loss[i]) + nearLoss);
            double room = gaps / (distance * distance) * signal / (signal + tau);
            if (room <= least.Room && !_sides.Contains(knots[i]))
            {
                least = (i, room);
            }
        }

        return least.Index;
    }
}
