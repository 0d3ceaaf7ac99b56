using System.Globalization;
using System.Text.RegularExpressions;
using static Bspsa.Formats.Text.Numbers;

namespace Bspsa.Builds.Applying;

/// <summary>A number with its sign, or true or false, as the source spells it.</summary>
internal sealed partial record Literal(int Start, int End, double Value, string Digits, string Suffix)
{
    public bool IsBoolean => Digits is "true" or "false" or "True" or "False";

    /// <summary>A switch may hold the same by chance.</summary>
    public bool IsZeroOrOne => Value is 0 or 1 && !IsReal;

    public bool IsReal => !IsHex && !IsBoolean
        && (Digits.AsSpan().ContainsAny(".eE") || Suffix.Any("fFdDmM".Contains));

    private bool IsHex => Digits.StartsWith("0x", StringComparison.OrdinalIgnoreCase);

    /// <summary>Null unless the tokens are one literal and nothing else.</summary>
    public static Literal? Of(Code code, Run run)
    {
        var first = code[run.From];
        var last = code[run.To - 1];
        if (run.Length == 1 && last.Code is "true" or "false" or "True" or "False")
        {
            return new Literal(last.Start, last.End, last.Code is "true" or "True" ? 1 : 0, last.Code, "");
        }

        // A comment after the sign would be lost with it.
        var isSigned = run.Length == 2 && first.Code is "-" or "+" && last.Start - first.End <= 1;
        return (run.Length == 1 || isSigned) && last.Kind == TokenKind.Number
            ? Of(last.Text, first.Start, last.End, isNegative: first.Code == "-")
            : null;
    }

    public static Literal? Of(string unsigned, int start, int end, bool isNegative)
    {
        if (Number().Match(unsigned) is not { Success: true } match)
        {
            return null;
        }

        var literal = new Literal(start, end, 0, match.Groups["digits"].Value, match.Groups["suffix"].Value);
        var plain = literal.Digits.Replace("_", "").Replace("'", "");
        var size = literal.IsHex
            ? ulong.Parse(plain[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)
            : double.Parse(plain, CultureInfo.InvariantCulture);
        return literal with { Value = isNegative ? -size : size };
    }

    /// <summary>Another value in the same manner: a real stays a real, and keeps its suffix.</summary>
    public string Respell(double value)
    {
        if (IsBoolean)
        {
            var word = value == 0 ? "False" : "True";
            return char.IsUpper(Digits[0]) ? word : word.ToLowerInvariant();
        }

        if (IsHex && double.IsInteger(value))
        {
            return $"{(value < 0 ? "-" : "")}0x{(long)Math.Abs(value):X}{Suffix}";
        }

        var text = Format(value);
        var needsPoint = IsReal && Digits.AsSpan().ContainsAny(".eE") && !text.AsSpan().ContainsAny(".E");
        return $"{text}{(needsPoint ? ".0" : "")}{Suffix}";
    }

    /// <summary>Not octal, whose value differs between these languages.</summary>
    [GeneratedRegex(
        @"^((?<digits>0[xX][0-9a-fA-F]{1,15})(?<suffix>[uUlL]*)"
        + @"|(?!0[0-9]+$)(?<digits>([0-9]+([_'][0-9]+)*(\.([0-9]+(_[0-9]+)*)?)?|\.[0-9]+)([eE][+-]?[0-9]{1,3})?)"
        + @"(?<suffix>[_']?[iuf](8|16|32|64|128|size)|[uUlL]*|[fFdDmM]))$")]
    private static partial Regex Number();
}
