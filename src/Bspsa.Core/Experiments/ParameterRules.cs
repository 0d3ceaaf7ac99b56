using Bspsa.Core.Optimisation;

namespace Bspsa.Core.Experiments;

/// <summary>What every experiment asks of its parameters.</summary>
internal static class ParameterRules
{
    public const string UsableSize = "a positive number from 1e-30 to 1e30";

    // The formulas take fourth powers and more, which must neither overflow nor vanish.
    private const double Largest = 1e30;

    // Beyond this a double cannot hold the fraction that unbiased rounding needs.
    private const double LargestInteger = 1e15;

    public static bool IsUsableSize(double size) => size is >= 1 / Largest and <= Largest;

    /// <summary>Every reason to refuse these parameters, a sentence each.</summary>
    public static IEnumerable<string> Problems(IReadOnlyList<Parameter> parameters)
    {
        if (parameters.Count == 0)
        {
            return ["There are no parameters: give at least one."];
        }

        var faults = parameters.SelectMany(p => Faults(p).Select(fault => $"Parameter '{p.Name}' {fault}."));
        var repeats = parameters
            .CountBy(p => p.Name ?? "")
            .Where(name => name.Value > 1)
            .Select(name => $"Parameter '{name.Key}' is listed {name.Value} times: keep one.");
        return faults.Concat(repeats);
    }

    private static IEnumerable<string> Faults(Parameter p)
    {
        if (string.IsNullOrWhiteSpace(p.Name))
        {
            yield return "has no name: give it one";
        }

        if (RangeFault(p) is { } fault)
        {
            yield return fault;
        }

        (string, double?)[] sizes = [("c_end", p.CEnd), ("r_end", p.REnd), ("s1", p.S1), ("sigma", p.Sigma)];
        foreach (var (name, size) in sizes)
        {
            if (size is { } value && !IsUsableSize(value))
            {
                yield return $"has {name} {value}: give {UsableSize}, or leave it out";
            }
        }
    }

    private static string? RangeFault(Parameter p)
    {
        double limit = p.IsInteger ? LargestInteger : Largest;
        bool isWithinLimit = Math.Abs(p.Start) <= limit && Math.Abs(p.Min) <= limit && Math.Abs(p.Max) <= limit;
        if (!isWithinLimit)
        {
            return $"has start {p.Start}, min {p.Min} and max {p.Max}: give numbers within ±{limit:0e0}";
        }

        if (p.Max - p.Min < 1 / Largest)
        {
            return $"has min {p.Min} and max {p.Max}: give a max above the min";
        }

        if (p.Start < p.Min || p.Start > p.Max)
        {
            return $"starts at {p.Start}, outside its range of {p.Min} to {p.Max}: move the start or widen the range";
        }

        if (Domain.Lowest(p) >= Domain.Highest(p))
        {
            return $"has fewer than two integers from {p.Min} to {p.Max}: widen the range or make it a float";
        }

        return null;
    }
}
