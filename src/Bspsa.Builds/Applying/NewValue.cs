using Bspsa.Core;

namespace Bspsa.Builds.Applying;

/// <summary>A parameter, and the value to write for it. A check option's values are 0 and 1.</summary>
internal sealed record NewValue(Parameter Parameter, double Value)
{
    /// <summary>A spin option holds only whole numbers, so engines expose a fraction times one of these.</summary>
    private static readonly double[] Scales = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];

    public bool HasMoved => Value != Parameter.Start;

    /// <summary>What the site's literal must be multiplied by to be the tune's start, or else its result.</summary>
    public List<double> ScalesThatFit(Site site)
    {
        var literal = site.Literal!.Value;
        var scales = Parameter.IsInteger && IsReal(site) ? Scales : [1];
        // A source may keep a margin with the other sign, which the option's range then shows.
        scales = literal < Parameter.Min || literal > Parameter.Max ? [.. scales, .. scales.Select(x => -x)] : scales;
        var stated = site.Factor is { } factor && (factor == -1 || (Parameter.IsInteger && Math.Abs(factor) >= 10
            && (IsReal(site) || site.IsStated))) ? factor : 1;
        bool Is(double scale, double wanted)
        {
            var error = Math.Abs((literal * scale) - wanted);
            // An engine that casts to an int cuts the fraction off, and one that prints a float rounds it.
            var isCut = Math.Abs(scale) > 1 && IsReal(site) && (Math.Abs(wanted) >= 20 || scale == stated);
            return error <= (isCut ? 1.0001 : 1e-5 * Math.Abs(wanted)) || (!Parameter.IsInteger && error <= 1e-6);
        }

        List<double> Fitting(double wanted) => Is(stated, wanted) && (stated != 1 || site.Factor == 1) && literal != 0
            ? [stated]
            : literal == 0 && !IsReal(site) ? [.. scales.Take(1).Where(scale => Is(scale, wanted))]
            : [.. scales.Where(scale => Is(scale, wanted))];
        return Fitting(Parameter.Start) is [_, ..] atStart ? atStart : Fitting(Value);
    }

    /// <summary>Whether a literal that is not the start could still be a value of the option's, as it stands.</summary>
    public bool IsInSameUnits(Site site)
    {
        var (literal, start) = (site.Literal!.Value, Parameter.Start);
        var isInRange = Parameter.Min == Parameter.Max || (Parameter.Min <= literal && literal <= Parameter.Max);
        // Further off, it is as likely to be the start in other units.
        var isNear = literal * start == 0 || literal / start is > 0.5 and < 2
            || (literal - start) * (literal - Value) < 0
            || literal / Value is > 0.8 and < 1.25;
        return isInRange && isNear && !(IsReal(site) && Parameter.IsInteger) && !site.Literal.IsBoolean
            && !(site.Literal.IsZeroOrOne && Math.Abs(start) > 2);
    }

    private static bool IsReal(Site site) => site.Literal!.IsReal || site.IsReal == true;
}
