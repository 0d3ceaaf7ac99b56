using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Core.Statistics;

namespace Bspsa.FirstRelease;

/// <summary>What is known of one parameter's loss, in units of w, and which duels it plays next.</summary>
internal sealed class Profile
{
    public const int Duels = 4;

    // The first duel is this share of the range either side of the start, unless c_end is given.
    private const double FirstC = 0.1;

    // A c_end is usually a twentieth of a sensible range.
    private const double UnitOverCEnd = 20;

    // The expected loss above the best value's, at points spread over the range.
    private readonly double[] _points = new double[Lattice.Capacity];
    private readonly double[] _loss = new double[Lattice.Capacity];
    private readonly double[] _sides = new double[2 * Duels];
    private long _pointCount = 1;
    private Belief _belief;
    private double _unit;
    private double _spread;

    public Profile(Parameter parameter)
    {
        Min = Domain.Lowest(parameter);
        Max = Domain.Highest(parameter);
        IsInteger = parameter.IsInteger;
        Start = Math.Clamp(parameter.Start, Min, Max);
        double c = Math.Max(parameter.CEnd ?? (FirstC * (Max - Min)), IsInteger ? 1 : Resolution);
        _unit = Math.Min(Max - Min, UnitOverCEnd * c);
        _spread = _unit / 8;
        double margin = EloScale.Z95 * _spread;
        _belief = new Belief { Value = Start, Sd = _spread, Low = Start - margin, High = Start + margin };
        for (int duel = 0; duel < Duels; duel++)
        {
            _sides[2 * duel] = Playable(Start - c);
            _sides[(2 * duel) + 1] = Playable(Start + c);
        }

        Evidence.Insert(_sides[0], 0);
        Evidence.Insert(_sides[1], 0);
    }

    public double Start { get; }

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

    public double LossAt(double x) => Position.Find(_points.AsSpan(0, (int)_pointCount), x).Of(_loss);

    /// <summary>The same, and quicker, for a value whose place among the knots is known.</summary>
    public double LossAt(double x, Position knot) =>
        Evidence.Knots[knot.Index] == x ? Evidence.Loss[knot.Index] : LossAt(x);

    public void SetLoss(ReadOnlySpan<double> points, ReadOnlySpan<double> loss)
    {
        points.CopyTo(_points);
        loss.CopyTo(_loss);
        _pointCount = points.Length;
        for (int i = 0; i < Evidence.Count; i++)
        {
            Evidence.Loss[i] = LossAt(Evidence.Knots[i]);
        }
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
