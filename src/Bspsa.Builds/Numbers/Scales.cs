using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>
/// Finds the round divisors of fixed-point arithmetic. Tuning one repeats its numerator, and is slower.
/// </summary>
internal static class Scales
{
    private const int FractionsOfPly = 1024;

    /// <summary>These divide a value that was scaled up elsewhere.</summary>
    private static readonly double[] Units = [100, 1000, FractionsOfPly];

    public static bool IsPowerOfTen(double size) => size >= 10 && Math.Pow(10, Math.Round(Math.Log10(size))) == size;

    public static bool IsScale(Spot spot, double size)
    {
        if (size < 2 || !(double.IsPow2(size) || IsPowerOfTen(size)))
        {
            return false;
        }

        if (spot.IsDivisor)
        {
            return Units.Contains(size) || HasFactors(spot);
        }

        // It turns plies into fractions of one, unless it is itself an adjustment.
        if (size == FractionsOfPly && (spot.Before == "*" || spot.After == "*") && spot.First == spot.Token)
        {
            var isAdjustment = Enumerable.Range(spot.Statement.From, spot.Statement.Length)
                .Any(token => spot.Code[token].Code is "+=" or "-=");
            return !isAdjustment || (spot.Before == "*" && spot.Code[Numerator(spot).From - 1].Code == "/");
        }

        // As in `part * 100 / whole`.
        return spot is { Before: "*", After: "/" } && Units.Contains(size)
            && spot.Code[spot.Token + 2].Kind != TokenKind.Number;
    }

    /// <summary>The term that a divisor divides, or that a factor multiplies.</summary>
    public static Run Numerator(Spot divisor)
    {
        var code = divisor.Code;
        var start = divisor.First - 1;
        var earliest = divisor.Statement.From;
        while (start > earliest && IsOfTerm(divisor.Outline, start - 1))
        {
            start = code[start - 1].Closes ? Math.Min(start - 1, code.Partner(start - 1)) : start - 1;
        }

        return new Run(Math.Max(start, earliest), divisor.First - 1);
    }

    private static bool IsOfTerm(Outline outline, int token) => outline.IsName(token)
        || outline.Code[token].Kind == TokenKind.Number
        || outline.Code[token].Code is ")" or "]" or "*" or "." or "::" or "->" or "!";

    private static bool HasFactors(Spot divisor)
    {
        var numerator = Numerator(divisor);
        return Enumerable.Range(numerator.From, Math.Max(0, numerator.Length)).Select(token => divisor.Code[token])
            .Any(token => token.Code == "*" || token is { Kind: TokenKind.Number, Text: not ("0" or "1" or "2") });
    }
}
