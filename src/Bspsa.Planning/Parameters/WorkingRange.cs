namespace Bspsa.Planning.Parameters;

/// <summary>A range for a parameter whose own means nothing.</summary>
internal static class WorkingRange
{
    /// <summary>A start of 0 has no scale but its step, so its range is this many steps each way.</summary>
    private const double StepsEachWay = 10;

    private const double IntegerReach = 10;
    private const double FloatReach = 1;

    /// <summary>For a start of 0. For any other, it is the start's own size.</summary>
    private const double LargestBelievableStep = 100;

    /// <summary>Between these, a decimal holds every digit of a double.</summary>
    private const double SmallestDecimal = 1e-9;
    private const double LargestDecimal = 1e15;

    private static readonly Placeholder Wide = new(LeastWidth: 10_000, TimesTheStart: 100);
    private static readonly Placeholder VeryWide = new(LeastWidth: 100_000, TimesTheStart: 8);
    private static readonly Placeholder WideForFloat = new(LeastWidth: 1000, TimesTheStart: 1000);

    /// <summary>Whether the range is so wide, beside the start, that it only says "any value".</summary>
    public static bool IsPlaceholder(double start, double min, double max, bool isInteger)
    {
        var width = max - min;
        return Wide.Fits(start, width)
            || VeryWide.Fits(start, width)
            || (!isInteger && WideForFloat.Fits(start, width));
    }

    /// <summary>From a tenth of the start to twice it. 0 is left out, since many constants are divisors.</summary>
    public static (double Min, double Max) Around(double start, double? step, bool isInteger)
    {
        var (min, max) = start == 0 ? AroundZero(step, isInteger) : AroundStart(start, isInteger);
        return isInteger ? (AwayFromZero(min), AwayFromZero(max)) : (min, max);
    }

    /// <summary>Null for a step that was itself worked out from a placeholder.</summary>
    public static double? Believable(double? step, double start)
    {
        var largest = start == 0 ? LargestBelievableStep : Math.Abs(start);
        return step <= largest ? step : null;
    }

    private static (double Min, double Max) AroundZero(double? step, bool isInteger)
    {
        var reach = (StepsEachWay * step) ?? (isInteger ? IntegerReach : FloatReach);
        return (-reach, reach);
    }

    private static (double Min, double Max) AroundStart(double start, bool isInteger)
    {
        // An int of 1 has no smaller value but 0.
        var near = isInteger && Math.Abs(start) <= 1 ? 0 : Tenth(start);
        var far = 2 * start;
        return (Math.Min(near, far), Math.Max(near, far));
    }

    /// <summary>In decimal, so that a tenth of 4.15 is 0.415 to the last digit.</summary>
    private static double Tenth(double value) => Math.Abs(value) is > SmallestDecimal and < LargestDecimal
        ? (double)((decimal)value / 10)
        : value / 10;

    private static double AwayFromZero(double value) => value < 0 ? Math.Floor(value) : Math.Ceiling(value);

    private sealed record Placeholder(double LeastWidth, double TimesTheStart)
    {
        public bool Fits(double start, double width) => width >= LeastWidth && width > TimesTheStart * Math.Abs(start);
    }
}
