using Bspsa.Core.Optimisation;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Equation 1: turns a value x into z = ln(1 + λ (x − start))/(λ · unit), its distance from the start in units, and
/// back. Real losses are steeper towards zero, so a parameter that cannot change its sign has a <c>LogRate</c> λ. The
/// others have none, and are linear. Its fields are saved in this order.
/// </summary>
internal readonly record struct Coordinate(double Start, double Min, double Max, double Unit, double LogRate)
{
    /// <summary>A c_end is usually a twentieth of a sensible range.</summary>
    public const double UnitOverCEnd = 40;

    // The logarithm has its pole at t = −1. Only an inherited value can come near that.
    private const double LeastT = -0.9;

    // Below this, a series keeps the digits that 1 + t would lose.
    private const double SeriesLimit = 1e-5;

    public double Range => Max - Min;

    /// <summary>The sign of the way that leads from zero.</summary>
    public int Outward => LogRate < 0 ? -1 : 1;

    /// <summary>The z of the minimum.</summary>
    public double Low => ToZ(Min);

    /// <summary>The z of the maximum.</summary>
    public double High => ToZ(Max);

    public static Coordinate Of(Parameter parameter, bool isLinear)
    {
        double min = Domain.Lowest(parameter);
        double max = Domain.Highest(parameter);
        double start = Math.Clamp(parameter.Start, min, max);
        double cEnd = Math.Max(parameter.CEnd ?? max - min, Domain.LeastC(parameter));
        double unit = Math.Min(max - min, UnitOverCEnd * cEnd);

        // The scale is gentle, since its pole is as far beyond zero as the start is before it, or further.
        double wayToPole = Math.Max(unit, 2 * Math.Abs(start));
        double sign = isLinear ? 0 : SignOfRange(min, max);
        return new Coordinate(start, min, max, unit, LogRate: sign / wayToPole);
    }

    public double ToZ(double x)
    {
        double t = Math.Max(LogRate * (x - Start), LeastT);
        double logOverLinear = Math.Abs(t) < SeriesLimit ? 1 - (t / 2) : Math.Log(1 + t) / t;
        return (x - Start) / Unit * logOverLinear;
    }

    /// <summary>Within the bounds, and exactly on one that z has reached.</summary>
    public double ToX(double z)
    {
        if (z <= Low)
        {
            return Min;
        }

        if (z >= High)
        {
            return Max;
        }

        double t = LogRate * Unit * z;
        double expOverLinear = Math.Abs(t) < SeriesLimit ? 1 + (t / 2) : (Math.Exp(t) - 1) / t;
        return Math.Clamp(Start + (Unit * z * expOverLinear), Min, Max);
    }

    /// <summary>0 for a range with values of both signs.</summary>
    private static int SignOfRange(double min, double max)
    {
        if (min >= 0)
        {
            return 1;
        }

        return max <= 0 ? -1 : 0;
    }
}
