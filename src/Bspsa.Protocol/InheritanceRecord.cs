using Bspsa.Core.Experiments;

namespace Bspsa.Protocol;

internal sealed partial class InheritanceRecord
{
    public static InheritanceRecord Of(Inheritance inheritance) => new()
    {
        Parameters =
        {
            inheritance.Parameters.ToDictionary(one => one.Key, one => new CurveRecord
            {
                Origin = one.Value.Origin,
                Value = one.Value.Value,
                Unit = one.Value.Unit,
                Knots = { one.Value.Knots },
                B = { one.Value.B },
                M = { one.Value.M },
            }),
        },
        Pairs = inheritance.Pairs,
        Tau = inheritance.Tau,
        IsDoubted = inheritance.IsDoubted,
    };

    public Inheritance ToInheritance() =>
        new(Parameters.ToDictionary(one => one.Key, one => CurveOf(one.Value)), Pairs, Tau) { IsDoubted = IsDoubted };

    private static InheritedCurve CurveOf(CurveRecord one) =>
        new(one.Origin, one.Value, one.Unit, [.. one.Knots], [.. one.B], [.. one.M]);
}
