using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Builds.Applying;

/// <summary>A parameter, and the value to write for it. A check option's values are 0 and 1.</summary>
internal sealed record NewValue(Parameter Parameter, double Value);

/// <summary>Where a parameter's value goes, and as what text; or else why it cannot be written.</summary>
internal sealed record Placement(string Name, Site? Site, string Text, string? Remark)
{
    /// <summary>A spin option holds only whole numbers, so engines expose a fraction times one of these.</summary>
    private static readonly double[] Scales = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];

    public bool IsChange => Site?.Literal is { } old && Site.File.Text[old.Start..old.End] != Text;

    public static Placement Of(NewValue value, SourceIndex index)
    {
        var (name, finder) = (value.Parameter.Name, new SiteFinder(index));
        foreach (var targets in Target.Readings(name, index))
        {
            var all = targets.SelectMany(finder.Find).ToList();
            var sites = Candidates(all, value);
            if (sites.Count > 1)
            {
                return Missed(name, $"found more than once, at {string.Join(" and ", sites.Select(one => one.Place))}");
            }

            if (sites is [var site])
            {
                var isAlone = all.All(other => other.Kind == SiteKind.Assignment || other.Literal == site.Literal);
                // Another spelling of the name is a guess until the value agrees.
                return At(site, value, isSure: !targets[0].IsRespelt && isAlone && !site.NeedsProof);
            }

            if (all.Find(one => one.Kind != SiteKind.Assignment && !one.File.Code.IsInFunction(one.Token)) is { } other)
            {
                return Missed(name, $"its value at {other.Place} is not one plain number");
            }
        }

        return Missed(name, "not found");
    }

    private static Placement Missed(string name, string why) => new(name, null, "", why);

    private static List<Site> Candidates(List<Site> all, NewValue value)
    {
        var isDefined = all.Any(site => site.Kind == SiteKind.Definition);
        bool Fits(Site site) => ScalesThatFit(site, value).Count > 0;
        bool IsRange(Site site) => site is { Kind: SiteKind.Row, IsNamedDefault: false, Following: [var next, ..] }
            && ((site.Literal!.Value, next) == (value.Parameter.Min, value.Parameter.Max)
                || (isDefined && IsAround(site, value)));
        // A function's own variable may share the name.
        bool IsLocal(Site site) => site.Kind == SiteKind.Definition && site.File.Code.IsInFunction(site.Token);
        var sites = all.Where(site => site.Literal is not null && !IsRange(site))
            .DistinctBy(site => (site.File, site.Literal!.Start)).ToList();
        var strong = sites.FindAll(site => site.Kind != SiteKind.Assignment && (!IsLocal(site) || Fits(site)));
        return strong.Count > 0 || isDefined
            ? strong
            : sites.FindAll(site => !site.File.Code.IsInBranch(site.Token));
    }

    /// <summary>Whether the literal and the next number could be a minimum and a maximum.</summary>
    private static bool IsAround(Site site, NewValue value) => site.Following is [var next, ..]
        && site.Literal!.Value < next && site.Literal.Value <= value.Parameter.Start && value.Parameter.Start <= next;

    private static bool IsReal(Site site) => site.Literal!.IsReal || site.IsReal == true;

    /// <summary>Those at which the literal is the tune's start, or its result.</summary>
    private static List<double> ScalesThatFit(Site site, NewValue value)
    {
        // A macro may take the scale as its last argument, after a range and a step.
        IEnumerable<double> scales = !IsReal(site) || !value.Parameter.IsInteger ? [1]
            : site.Following is [_, _, _, .., >= 10 and var last] ? Scales.Append(last).Distinct()
            : Scales;
        bool Is(double scale, double wanted)
        {
            var error = Math.Abs((site.Literal!.Value * scale) - wanted);
            // An engine that casts to an int cuts the fraction off, and one that prints a float rounds it.
            return error <= (scale > 1 && Math.Abs(wanted) >= 20 ? 1.0001 : 1e-5 * Math.Abs(wanted))
                || (!value.Parameter.IsInteger && error <= 1e-6);
        }

        var atStart = scales.Where(scale => Is(scale, value.Parameter.Start)).ToList();
        return atStart.Count > 0 ? atStart : [.. scales.Where(scale => Is(scale, value.Value))];
    }

    private static Placement At(Site site, NewValue value, bool isSure)
    {
        var (parameter, literal) = (value.Parameter, site.Literal!);
        var (old, scales) = (site.File.Text[literal.Start..literal.End], ScalesThatFit(site, value));
        if (literal.Value == 0 && value.Value == 0 && scales.Count > 0)
        {
            return new Placement(parameter.Name, site, old, null);
        }

        // The value may be an earlier result, or the tune may have been given another start.
        var isPlain = isSure && site.Kind != SiteKind.Assignment && !(IsReal(site) && parameter.IsInteger)
            && (site.IsNamedDefault || !IsAround(site, value));
        if (scales.Count > 1 || (scales is [] && !isPlain))
        {
            return Missed(parameter.Name, scales is []
                ? $"{site.Place} has {old}, which is neither the tune's start, {parameter.Start}, nor its result"
                : $"{site.Place} has {old}, which does not show what the option multiplies it by");
        }

        var written = (double)((decimal)value.Value / (decimal)scales.FirstOrDefault(1));
        if (literal.IsBoolean && written is not (0 or 1)
            || (!double.IsInteger(written) && (site.IsReal == false || (!literal.IsReal && literal.Suffix != ""))))
        {
            return Missed(parameter.Name, $"the type at {site.Place} cannot hold {Numbers.Format(written)}");
        }

        var remark = scales is [] ? $"{site.Place} had {old}, and the tune began at {parameter.Start}" : null;
        var isSame = written == literal.Value || (value.Value == parameter.Start && scales is [_]);
        return new Placement(parameter.Name, site, isSame ? old : literal.Respell(written), remark);
    }
}
