namespace Bspsa.Planning.Parameters;

/// <summary>A range for a parameter whose own means nothing.</summary>
internal static class WorkingRange
{
    /// <summary>Whether the range is so wide, beside the start, that it only says "any value".</summary>
    public static bool IsPlaceholder(double start, double min, double max, bool isInteger)
    {
        var (width, size) = (max - min, Math.Abs(start));
        return (width >= 10_000 && width > 100 * size)
            || (width >= 100_000 && width > 8 * size)
            || (!isInteger && width >= 1000 && width > 1000 * size);
    }

    /// <summary>
    /// From a tenth of the start to twice it: 0 is left out, since many constants are divisors. A start of 0 has no
    /// scale but its step.
    /// </summary>
    public static (double Min, double Max) Around(double start, double? step, bool isInteger)
    {
        var reach = 10 * step ?? (isInteger ? 10 : 1);
        var (min, max) = start == 0 ? (-reach, reach)
            : isInteger && Math.Abs(start) <= 1 ? (Math.Min(0, 2 * start), Math.Max(0, 2 * start))
            : (Math.Min(Tenth(start), 2 * start), Math.Max(Tenth(start), 2 * start));
        return isInteger ? (AwayFromZero(min), AwayFromZero(max)) : (min, max);
    }

    /// <summary>Null for a step that was itself worked out from a placeholder.</summary>
    public static double? Believable(double? step, double start) => step <= (start == 0 ? 100 : Math.Abs(start))
        ? step
        : null;

    /// <summary>In decimal, so that a tenth of 4.15 is 0.415 to the last digit.</summary>
    private static double Tenth(double value) => Math.Abs(value) is > 1e-9 and < 1e15
        ? (double)((decimal)value / 10)
        : value / 10;

    private static double AwayFromZero(double value) => value < 0 ? Math.Floor(value) : Math.Ceiling(value);
}
