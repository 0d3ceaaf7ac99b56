using System.Text.RegularExpressions;
using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>
/// Spells a new value as the literal that it replaces was spelt, and so that it compiles where it stands.
/// </summary>
internal static partial class LiteralStyle
{
    /// <summary>
    /// A minus straight after one of these would make another operator, such as <c>--</c> or Go's arrow.
    /// </summary>
    private const string Operators = "-+*/%<>&|^~!";

    public static string Respell(SourceFile file, int token, Literal old, double value)
    {
        var text = InStyleOf(old, old.Respell(value));
        var touchesOperator = old.Start > 0 && Operators.Contains(file.Text[old.Start - 1]);
        var wasSigned = file.Text[old.Start] == '-';
        var needsBrackets = touchesOperator || SiteLiterals.BindsTighterThanSign(file.Code, token);
        return value < 0 && !wasSigned && needsBrackets ? $"({text})" : text;
    }

    private static string InStyleOf(Literal old, string text)
    {
        if (old.Digits is ['0', 'x' or 'X', .. var hexDigits])
        {
            var number = text[..^old.Suffix.Length];
            return (hexDigits.Any(char.IsAsciiLetterLower) ? number.ToLowerInvariant() : number) + old.Suffix;
        }

        var parts = Parts().Match(text[..^old.Suffix.Length]);
        var oldParts = Parts().Match(old.Digits);
        if (!parts.Success || !oldParts.Success)
        {
            return text;
        }

        var whole = Whole(parts.Groups["whole"].Value, oldParts.Groups["whole"].Value);
        var fraction = parts.Groups["fraction"].Value;
        if (fraction != "")
        {
            fraction = fraction.PadRight(oldParts.Groups["fraction"].Length, '0');
        }

        return $"{parts.Groups["sign"].Value}{whole}{fraction}{old.Suffix}";
    }

    /// <summary>The digits before the point: grouped as they were, and with no 0 where there was none.</summary>
    private static string Whole(string digits, string old)
    {
        if (old == "" && digits == "0")
        {
            return "";
        }

        var separator = old.AsSpan().IndexOfAny('_', '\'');
        return separator < 0 ? digits : Thousands().Replace(digits, old[separator].ToString());
    }

    [GeneratedRegex(@"^(?<sign>-?)(?<whole>[0-9_']*)(?<fraction>\.[0-9]*)?\z")]
    private static partial Regex Parts();

    [GeneratedRegex(@"(?<=[0-9])(?=([0-9]{3})+\z)")]
    private static partial Regex Thousands();
}
