using System.Globalization;
using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Exports;

/// <summary>A parameter with what a tune found out about it.</summary>
internal sealed record TunedParameter(Parameter Parameter, ParameterFinding Finding)
{
    private const int DigitsOfRange = 6;

    /// <summary>Enough for the smallest double.</summary>
    private const int MostDecimals = 330;

    /// <summary>For a check or combo option, the text of each whole value from 0.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>For a number in the source: each place that holds it, as path:line:column.</summary>
    public IReadOnlyList<string> Sites { get; init; } = [];

    /// <summary>It stayed at its start on both sides.</summary>
    public bool IsHeld { get; init; }

    /// <summary>The shipped value as the engine takes it.</summary>
    public string Text => Choices.Count > 0 ? Choices[(int)Shipped] : Numbers.Format(Shipped);

    /// <summary>The value as it ships: in bounds, and whole for an int.</summary>
    public double Shipped => IsHeld ? Parameter.Start : Math.Clamp(
        Parameter.IsInteger ? Math.Round(Finding.Value, MidpointRounding.AwayFromZero) : Tidy(Finding.Value),
        Parameter.Min,
        Parameter.Max);

    /// <summary>Drops the digits that are noise beside the parameter's range.</summary>
    public double Tidy(double value)
    {
        var wholeDigits = Math.Ceiling(Math.Log10(Parameter.Max - Parameter.Min));
        var decimals = Math.Clamp(DigitsOfRange - wholeDigits, 0, MostDecimals);
        // Text rounds at any number of decimals; Math.Round stops at 15.
        var text = value.ToString($"F{(int)decimals}", CultureInfo.InvariantCulture);
        return double.Parse(text, CultureInfo.InvariantCulture);
    }
}
