using System.Globalization;
using System.Text.RegularExpressions;

namespace Bspsa.Formats.Text;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static partial class Numbers
{
    // Between these sizes, a number is written with no exponent.
    private const double SmallestPlain = 1e-9;
    private const double LargestPlain = 1e18;

    /// <summary>Reads a finite number with a decimal point or comma. <c>1,234</c> is ambiguous, and refused.</summary>
    public static bool TryParse(string text, out double value)
    {
        value = 0;
        return !(text.Contains(',') && MayBeThousands(text)) && TryParseDecimal(text, out value);
    }

    /// <summary>The shortest text that reads back as the same value.</summary>
    public static string Format(double value) => Math.Abs(value) switch
    {
        0 => "0",
        >= SmallestPlain and < LargestPlain => decimal
            .Parse(Shortest(value), NumberStyles.Float, CultureInfo.InvariantCulture)
            .ToString(CultureInfo.InvariantCulture),
        _ => Shortest(value),
    };

    /// <summary>Reads a finite number, taking any comma or point for the decimal mark.</summary>
    public static bool TryParseDecimal(string text, out double value)
    {
        var plain = Plain(text).Replace(',', '.');
        if (Shape().IsMatch(plain)
            && !text.AsSpan().TrimEnd().EndsWith(',')
            && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value))
        {
            return true;
        }

        value = 0;
        return false;
    }

    public static bool IsNumber(string text) => TryParseDecimal(text, out _);

    /// <summary>Whether the one mark in the text could as well group thousands: 1,234 or 1.234.</summary>
    public static bool MayBeThousands(string text) => Thousands().IsMatch(Plain(text));

    private static string Shortest(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    // Word processors and web pages turn a hyphen into a minus sign or a dash.
    private static string Plain(string text) => text.Trim().Replace('\u2212', '-').Replace('\u2013', '-');

    [GeneratedRegex(@"^[+-]?(?>[0-9]+\.?[0-9]*|\.[0-9]+)(?>[eE][+-]?[0-9]+)?\z")]
    private static partial Regex Shape();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Thousands();
}
