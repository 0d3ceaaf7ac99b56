namespace Bspsa.Core.Adaptive;

/// <summary>What one parameter plays until the next review.</summary>
/// <param name="C">Half the width of a duel, in units.</param>
/// <param name="Sides">The two values of each duel in turn.</param>
internal readonly record struct DuelPlan(double C, double[] Sides)
{
    public const int DuelCount = 8;
    public const int SideCount = 2 * DuelCount;

    // The first duel is jittered down, and the second up.
    public const int LowestSide = 0;
    public const int HighestSide = 3;

    /// <summary>The other side of the same duel.</summary>
    public static int Opposite(int side) => side ^ 1;
}

/// <summary>Chooses how wide each parameter's duels are, and where they lie.</summary>
internal sealed class DuelPlanner(NoiseEstimate noise, SkewPrior skew, int parameterCount, bool seeksCurvature)
{
    /// <summary>Real losses straighten further out, and wider duels did worse in games.</summary>
    public const double WidestC = 0.22;

    // Beside a bound, a duel narrows to this, and then moves inwards.
    private const double CBesideBound = WidestC / 2;

    // Of c. Curvature shows in proportion to it, but the bias grows as its square.
    private const double Jitter = 0.3;

    // β for a skew of 1: the cubic term of a duel, and what the jitter adds to it.
    private const double BiasOfSkew = (1.0 / 6) + (Jitter * Jitter / 4);

    // In standard deviations: more than one, as bias stays while noise falls.
    private const double PlannedSkew = 1.46;

    // The horizon is a geometric mean of the budget, with this weight, and of the pairs that are soon to be in.
    private const double WeightOfBudget = 0.25;
    private const int SoonGrowth = 2;
    private const int SoonAtFirst = 100;

    // A switch's value is ruinous if it loses this share of the scale, even at the margin's standard deviations less.
    private const double RuinousLoss = 0.25;
    private const double RuinousMargin = 2;

    /// <summary>Each duel's jitter a, as a share of c.</summary>
    private readonly double[] _jitters =
        seeksCurvature ? [-1, 1, -1, 1, -1, 1, -1, 1] : [-Jitter, Jitter, -Jitter, Jitter, 0, 0, 0, 0];

    /// <summary>How far from their centre the duels go, as a multiple of c.</summary>
    private readonly double _reachOverC = 1 + (seeksCurvature ? 1 : Jitter);

    /// <summary>
    /// Equation 11's N. Early duels are planned for fewer pairs than the budget, and so are wider: they must find the
    /// way first.
    /// </summary>
    public static double Horizon(long observed, long budget)
    {
        long soon = (SoonGrowth * observed) + SoonAtFirst;
        return Math.Pow(Math.Max(budget, observed), WeightOfBudget) * Math.Pow(soon, 1 - WeightOfBudget);
    }

    public DuelPlan Plan(Axis axis, double horizon, bool jitters) =>
        axis.IsSwitch ? PlanSwitch(axis) : PlanNumber(axis, horizon, jitters);

    /// <summary>An integer's sides must be 1 apart to differ once they are rounded.</summary>
    private static (double Low, double High) SidesAround(Axis axis, double middle, double c)
    {
        double low = axis.Coordinate.ToX(middle - c);
        double high = axis.Coordinate.ToX(middle + c);
        if (axis.Parameter.IsInteger && high - low < 1)
        {
            double widenedLow = (low + high - 1) / 2;
            low = Math.Max(Math.Min(widenedLow, axis.Coordinate.Max - 1), axis.Coordinate.Min);
            high = low + 1;
        }

        return (low, high);
    }

    /// <summary>Equation 4: m + a ± c, where m is the best value, or as near to it as the bounds allow.</summary>
    private DuelPlan PlanNumber(Axis axis, double horizon, bool jitters)
    {
        double c = ChooseC(axis, horizon);
        double reach = c * _reachOverC;
        double centre = Math.Max(axis.Coordinate.Low + reach, Math.Min(axis.Z, axis.Coordinate.High - reach));

        var sides = new double[DuelPlan.SideCount];
        for (int duel = 0; duel < DuelPlan.DuelCount; duel++)
        {
            double middle = jitters ? centre + (_jitters[duel] * c) : centre;
            (sides[2 * duel], sides[(2 * duel) + 1]) = SidesAround(axis, middle, c);
        }

        // Duels about the best value say nothing of a start that they no longer reach, so the last one goes there.
        if (!seeksCurvature && Math.Abs(axis.Z) > c)
        {
            sides[^2] = axis.Coordinate.Start;
            sides[^1] = axis.Coordinate.ToX(axis.Z);
        }

        return new DuelPlan(c, sides);
    }

    private double ChooseC(Axis axis, double horizon)
    {
        double wanted = seeksCurvature ? CurvatureC(axis) : Math.Min(RoomForC(axis), SlopeC(axis, horizon));
        double fillsRange = (axis.Coordinate.High - axis.Coordinate.Low) / 2 / _reachOverC;
        return Math.Min(Math.Min(WidestC, wanted), fillsRange);
    }

    private double RoomForC(Axis axis)
    {
        double toNearerBound = Math.Min(axis.Z - axis.Coordinate.Low, axis.Coordinate.High - axis.Z);
        return Math.Max(CBesideBound, toNearerBound / _reachOverC);
    }

    /// <summary>Equation 11: c⁶ = τ²/(8 N h² β²) balances the slope's noise against its bias from skew.</summary>
    private double SlopeC(Axis axis, double horizon)
    {
        double beta = PlannedSkew * skew.Sd * BiasOfSkew;
        double sixthPower = noise.Variance / (8 * horizon * Math.Pow(axis.Belief.Curvature * beta, 2));
        return Math.Pow(sixthPower, 1.0 / 6);
    }

    /// <summary>Curvature shows best far out, so long as the results do not all become sweeps.</summary>
    private double CurvatureC(Axis axis) =>
        Math.Sqrt(noise.Scale / (2 * axis.Belief.Curvature * Math.Sqrt(parameterCount)));

    /// <summary>A switch plays its best value against each of the others, but for one that is surely ruinous.</summary>
    private DuelPlan PlanSwitch(Axis axis)
    {
        double[] rivals = [.. axis.SwitchValues.Where(x => IsRival(axis, x)).DefaultIfEmpty(axis.Best)];
        var sides = new double[DuelPlan.SideCount];
        for (int duel = 0; duel < DuelPlan.DuelCount; duel++)
        {
            sides[2 * duel] = axis.Best;
            sides[(2 * duel) + 1] = rivals[duel % rivals.Length];
        }

        return new DuelPlan(C: 0, sides);
    }

    private bool IsRival(Axis axis, double x)
    {
        var loss = axis.Loss(x, axis.Best);
        return x != axis.Best && loss.Mean - (RuinousMargin * loss.Sd) < RuinousLoss * noise.Scale;
    }
}
