using Bspsa.Core.Experiments;

namespace Bspsa.Core.Adaptive;

/// <summary>How one parameter stood in a pair, as seen from its best value.</summary>
/// <param name="Midpoint">The z halfway between the two sides.</param>
/// <param name="Contrast">v, such that vᵀθ is the minus side's loss less the plus side's.</param>
internal readonly record struct PlayedDuel(double Midpoint, Cubic Contrast);

/// <summary>How much worse one value is than another.</summary>
internal readonly record struct Loss(double Mean, double Sd);

/// <summary>One parameter: its evidence, its best value, and the duels that it plays until the next review.</summary>
internal sealed class Axis(Parameter parameter, bool isLinear)
{
    private const int MostValuesOfSwitch = 3;

    // Slow enough for a loss to show before the unit outgrows it.
    private const double UnitGrowth = 1.25;
    private const double UnitShrinkage = 0.25;
    private const double LeastUnitOverRange = 1e-9;

    // Even games without draws have a scale of 1.4, so above this most pairs are sweeps.
    private const double SweepScale = 1.6;

    // An optimum that is expected further away than this, squared, leaves the widest duel only a slope to see.
    private const double VarianceBeyondReach = 2 * DuelPlanner.WidestC * DuelPlanner.WidestC;

    private readonly double[] _sides = new double[DuelPlan.SideCount];
    private Coordinate _coordinate = Coordinate.Of(parameter, isLinear || HasFewValues(parameter));
    private Evidence _evidence;

    // Of the pairs since the last review, not yet divided by τ².
    private Evidence _batch;
    private Belief _belief;
    private double _z;
    private double _origin;
    private double _c;
    private double _best;

    public Parameter Parameter => parameter;

    /// <summary>An integer with two or three values, which may be unrelated. Its Z stays in their middle.</summary>
    public bool IsSwitch { get; } = HasFewValues(parameter);

    public ref readonly Coordinate Coordinate => ref _coordinate;

    public ref readonly Evidence Evidence => ref _evidence;

    public ref readonly Belief Belief => ref _belief;

    /// <summary>Where the best value is. The cubics of the evidence and the belief are centred here.</summary>
    public double Z => _z;

    /// <summary>The z where the first tune started. The prior expects the optimum near it.</summary>
    public double Origin => _origin;

    /// <summary>Half the width of its duels.</summary>
    public double C => _c;

    /// <summary>The best value that can be played.</summary>
    public double Best => _best;

    public double PlayableStart => Playable(_coordinate.Start);

    public IEnumerable<double> SwitchValues =>
        Enumerable.Range(0, (int)_coordinate.Range + 1).Select(i => _coordinate.Min + i);

    /// <summary>The outermost values of its duels about the best value.</summary>
    public (double Low, double High) Reach => (_sides[DuelPlan.LowestSide], _sides[DuelPlan.HighestSide]);

    public double Playable(double x) => parameter.IsInteger ? Math.Round(x) : x;

    /// <summary>Equation 2: v, such that vᵀθ is the loss at x less that at y.</summary>
    public Cubic Contrast(double x, double y) => Cubic.Basis(Offset(x)) - Cubic.Basis(Offset(y));

    /// <summary>The loss at x less that at y.</summary>
    public Loss Loss(double x, double y)
    {
        var contrast = Contrast(x, y);
        return new Loss(_belief.Mean.Dot(contrast), Math.Sqrt(_belief.Covariance.Along(contrast)));
    }

    /// <summary>What a move from the start to x takes off its loss.</summary>
    public Loss GainAt(double x) => Loss(_coordinate.Start, x);

    /// <summary>One of its duels, either way round, as some random bits choose.</summary>
    public (double Plus, double Minus) Duel(ulong bits)
    {
        int side = (int)(bits % DuelPlan.SideCount);
        return (_sides[side], _sides[DuelPlan.Opposite(side)]);
    }

    public PlayedDuel Locate(double plus, double minus)
    {
        double plusOffset = Offset(plus);
        double minusOffset = Offset(minus);
        return new PlayedDuel((plusOffset + minusOffset) / 2, Cubic.Basis(minusOffset) - Cubic.Basis(plusOffset));
    }

    /// <summary>Equation 5: M ← M + s v vᵀ, and b ← b + v (w − E[w] + s vᵀθ).</summary>
    public void Observe(Cubic contrast, double slope, double surprise)
    {
        // Its own expected part is put back, so that only the others' parts are taken out of the result.
        double ownPart = slope * _belief.Mean.Dot(contrast);
        _batch += Evidence.Of(contrast, weight: slope, score: surprise + ownPart);
    }

    /// <summary>Equation 5's division by τ², whose inverse is the weight.</summary>
    public void EndBatch(double weight)
    {
        _evidence += weight * _batch;
        _batch = default;
    }

    /// <summary>A c_end or a range can be so far from the right size that the truth is outside the prior.</summary>
    public void FitUnit(double scale, bool seesNothing)
    {
        if (IsUnitTooLarge(scale))
        {
            ResizeUnit(UnitShrinkage);

            // Sweeps say that a loss is large but not how large, so they are forgotten.
            _evidence = default;
            return;
        }

        bool seesOnlySlope = _c == DuelPlanner.WidestC && _belief.PriorVariance > VarianceBeyondReach;
        ResizeUnit(seesNothing || seesOnlySlope ? UnitGrowth : 1);
    }

    public void Believe(in Belief belief) => _belief = belief;

    public void ExpectNothing() => _belief = _belief with { Mean = default };

    /// <summary>Equation 10: −E[g]/E[h] has the least expected loss, but the cubic holds only as far as c.</summary>
    public void Step()
    {
        double way = -_belief.Mean.G / _belief.MeanCurvature;
        MoveTo(_z + Math.Clamp(way, -_c, _c));
    }

    public void Adopt(DuelPlan plan)
    {
        _c = plan.C;
        plan.Sides.CopyTo(_sides, 0);
    }

    /// <summary>Stands where an earlier tune left off.</summary>
    public void Relocate(Coordinate coordinate, double origin, double z)
    {
        _coordinate = coordinate;
        _origin = origin;
        MoveTo(z);
    }

    public void Inherit(in Evidence evidence) => _evidence = evidence;

    public void Walk(StateWalk walk)
    {
        walk.Visit(ref _coordinate);
        walk.Visit(ref _evidence);
        walk.Visit(ref _batch);
        walk.Visit(ref _belief);
        walk.Visit(ref _z);
        walk.Visit(ref _origin);
        walk.Visit(ref _c);
        walk.Visit(ref _best);
        walk.Visit(_sides);
    }

    private static bool HasFewValues(Parameter parameter) =>
        parameter.IsInteger && Math.Floor(parameter.Max) - Math.Ceiling(parameter.Min) < MostValuesOfSwitch;

    private double Offset(double x) => _coordinate.ToZ(x) - _z;

    private void MoveTo(double wanted)
    {
        double middle = (_coordinate.Low + _coordinate.High) / 2;
        double z = IsSwitch ? middle : Math.Clamp(wanted, _coordinate.Low, _coordinate.High);

        // The belief and the evidence stay what they were, but are stated about the new place.
        var shift = Matrix3.Shift(z - _z);
        _belief = _belief with { Mean = shift * _belief.Mean, Covariance = _belief.Covariance.Transformed(shift) };
        _evidence = _evidence.Substituting(Matrix3.Shift(_z - z));
        _z = z;

        _best = IsSwitch ? SwitchValues.MinBy(x => Loss(x, _coordinate.Start).Mean) : Playable(_coordinate.ToX(z));
    }

    /// <summary>Its pairs are sweeps whichever way it goes, so it has stayed where it was.</summary>
    private bool IsUnitTooLarge(double scale)
    {
        bool causesSweeps = scale > SweepScale && _belief.Life.LogOdds > Odds.Clear;
        bool hasStayed = Math.Abs(_z - _origin) < _c / 2;
        double leastUnit = parameter.IsInteger ? Coordinate.UnitOverCEnd : LeastUnitOverRange * _coordinate.Range;
        return causesSweeps && hasStayed && _coordinate.Unit > leastUnit;
    }

    private void ResizeUnit(double factor)
    {
        double unit = Math.Min(factor * _coordinate.Unit, _coordinate.Range);
        double stretch = _coordinate.Unit / unit;
        _coordinate = _coordinate with { Unit = unit };
        _evidence = _evidence.Substituting(Matrix3.Stretch(stretch));
        _z *= stretch;
        _origin *= stretch;
    }
}
