using Bspsa.Core;

namespace Bspsa.Builds.Applying;

/// <summary>A parameter, and the value to write for it. A check option's values are 0 and 1.</summary>
internal sealed record NewValue(Parameter Parameter, double Value)
{
    /// <summary>A smaller number beside a value is more likely a step or a bound.</summary>
    private const double LeastFactor = 10;

    /// <summary>Below this, an error of one is too large a share of the value to pass for a cut fraction.</summary>
    private const double LeastCutValue = 20;

    private const double CutError = 1.0001;
    private const double RelativeError = 1e-5;

    /// <summary>C prints a float with six decimals.</summary>
    private const double PrintedError = 1e-6;

    /// <summary>A spin option holds only whole numbers, so engines expose a fraction times one of these.</summary>
    private static readonly double[] Scales = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];

    public bool HasMoved => Value != Parameter.Start;

    /// <summary>What the engine had when it was tuned, if the tune began from another value.</summary>
    public double? Default { get; init; }

    /// <summary>The same change, as from what the engine had.</summary>
    public NewValue? FromDefault => Default is { } own ? new NewValue(Parameter with { Start = own }, Value) : null;

    /// <summary>What the site's literal must be multiplied by to be the tune's start, or else its result.</summary>
    public List<double> ScalesThatFit(Site site)
    {
        var literal = site.Literal!.Value;
        var scales = Parameter.IsInteger && IsReal(site) ? Scales : [1];
        if (literal < Parameter.Min || literal > Parameter.Max)
        {
            // A source may keep a margin with the other sign, which the option's range then shows.
            scales = [.. scales, .. scales.Select(scale => -scale)];
        }

        var stated = StatedScale(site);
        bool Is(double scale, double wanted)
        {
            var error = Math.Abs((literal * scale) - wanted);
            // An engine that casts to an int cuts the fraction off, and one that prints a float rounds it.
            var isCut = Math.Abs(scale) > 1 && IsReal(site) && (Math.Abs(wanted) >= LeastCutValue || scale == stated);
            var allowed = isCut ? CutError : RelativeError * Math.Abs(wanted);
            return error <= allowed || (!Parameter.IsInteger && error <= PrintedError);
        }

        List<double> Fitting(double wanted)
        {
            if (literal != 0 && (stated != 1 || site.Factor == 1) && Is(stated, wanted))
            {
                return [stated];
            }

            var candidates = literal == 0 && !IsReal(site) ? scales.Take(1) : scales;
            return [.. candidates.Where(scale => Is(scale, wanted))];
        }

        return Fitting(Parameter.Start) is [_, ..] atStart ? atStart : Fitting(Value);
    }

    /// <summary>Whether a literal that is not the start could still be a value of the option's, as it stands.</summary>
    public bool IsInSameUnits(Site site)
    {
        var literal = site.Literal!.Value;
        var start = Parameter.Start;
        var isInRange = Parameter.Min == Parameter.Max || (Parameter.Min <= literal && literal <= Parameter.Max);
        // Further off, it is as likely to be the start in other units.
        var isNearStart = literal * start == 0 || literal / start is > 0.5 and < 2;
        var isOnTheWay = (literal - start) * (literal - Value) < 0;
        var isNearResult = literal / Value is > 0.8 and < 1.25;
        var isNear = isNearStart || isOnTheWay || isNearResult;
        return isInRange && isNear && !(IsReal(site) && Parameter.IsInteger) && !site.Literal.IsBoolean
            && !(site.Literal.IsZeroOrOne && Math.Abs(start) > 2);
    }

    private static bool IsReal(Site site) => site.Literal!.IsReal || site.IsReal == true;

    /// <summary>What the site's row gives as the factor, if that is believable, or else 1.</summary>
    private double StatedScale(Site site)
    {
        if (site.Factor is not { } factor)
        {
            return 1;
        }

        var mayScale = Parameter.IsInteger && Math.Abs(factor) >= LeastFactor && (IsReal(site) || site.IsStated);
        return factor == -1 || mayScale ? factor : 1;
    }
}
