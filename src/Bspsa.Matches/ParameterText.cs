using System.Globalization;

namespace Bspsa.Matches;

/// <summary>Values as an engine or a fault report shows them.</summary>
internal static class ParameterText
{
    /// <summary>About the most that a decimal holds.</summary>
    private const double LargestPlain = 1e28;

    /// <summary>Every digit, and no exponent, which few engines can parse.</summary>
    public static string Format(double value)
    {
        // Adding zero turns −0 into 0.
        var text = (value + 0.0).ToString("R", CultureInfo.InvariantCulture);
        return text.Contains('E', StringComparison.Ordinal) && Math.Abs(value) < LargestPlain
            ? decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture)
                .ToString(CultureInfo.InvariantCulture)
            : text;
    }
}
