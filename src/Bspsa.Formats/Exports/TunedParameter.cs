using System.Globalization;
using Bspsa.Core;

namespace Bspsa.Formats;

/// <summary>A parameter with what a tune found out about it.</summary>
internal sealed record TunedParameter(Parameter Parameter, ParameterFinding Finding)
{
    private const int DigitsOfRange = 6;

    /// <summary>The value as it ships: in bounds, and whole for an int.</summary>
    public double Shipped => Math.Clamp(
        Parameter.IsInteger ? Math.Round(Finding.Value, MidpointRounding.AwayFromZero) : Tidy(Finding.Value),
        Parameter.Min,
        Parameter.Max);

    /// <summary>Drops the digits that are noise beside the parameter's range.</summary>
    public double Tidy(double value)
    {
        var decimals = Math.Clamp(DigitsOfRange - Math.Ceiling(Math.Log10(Parameter.Max - Parameter.Min)), 0, 330);
        // Text rounds at any number of decimals; Math.Round stops at 15.
        var text = value.ToString($"F{(int)decimals}", CultureInfo.InvariantCulture);
        return double.Parse(text, CultureInfo.InvariantCulture);
    }
}
