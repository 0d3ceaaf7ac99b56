using Bspsa.Core.Optimisation;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Turns a value x into z = ln(1 + bow (x − start))/(bow · unit), its distance from the start in units. Real losses are
/// steeper towards zero, so a parameter that cannot change its sign has a bow, and the others have none.
/// </summary>
internal readonly record struct Ruler(double Start, double Min, double Max, double Unit, double Bow)
{
    public double Range => Max - Min;

    public int Outward => Bow < 0 ? -1 : 1;

    public double Low => ToZ(Min);

    public double High => ToZ(Max);

    public static Ruler Of(Parameter parameter, bool isLinear)
    {
        var (min, max) = (Domain.Lowest(parameter), Domain.Highest(parameter));
        double cEnd = Math.Max(parameter.CEnd ?? max - min, parameter.IsInteger ? 0.5 : 0);
        var (start, unit) = (Math.Clamp(parameter.Start, min, max), Math.Min(max - min, Constants.UnitOverCEnd * cEnd));
        double sign = isLinear ? 0 : min >= 0 ? 1 : max <= 0 ? -1 : 0;
        return new(start, min, max, unit, sign / Math.Max(unit, 2 * Math.Abs(start)));
    }

    public double ToZ(double x)
    {
        // Only an inherited value can lie beyond zero. The series keeps the digits that 1 + t would lose.
        double t = Math.Max(Bow * (x - Start), -0.9);
        return (x - Start) / Unit * (Math.Abs(t) < 1e-5 ? 1 - (t / 2) : Math.Log(1 + t) / t);
    }

    /// <summary>Within the bounds, and exactly on one that z has reached.</summary>
    public double ToX(double z)
    {
        double t = Bow * Unit * z;
        double x = Start + (Unit * z * (Math.Abs(t) < 1e-5 ? 1 + (t / 2) : (Math.Exp(t) - 1) / t));
        return z <= Low ? Min : z >= High ? Max : Math.Clamp(x, Min, Max);
    }
}
