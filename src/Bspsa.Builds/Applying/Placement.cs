using static Bspsa.Formats.Text.Numbers;

namespace Bspsa.Builds.Applying;

/// <summary>Where a parameter's value goes, and as what text; or else why it cannot be written.</summary>
internal sealed record Placement(string Name, Site? Site, string Text, string? Remark)
{
    public const string NotFound = "not found";

    public bool IsChange => (Site?.Literal is { } old && Site.File.Text[old.Start..old.End] != Text)
        || Twins.Any(twin => twin.IsChange);

    /// <summary>The other sites of a number that has several.</summary>
    public IReadOnlyList<Placement> Twins { get; init; } = [];

    /// <summary>Each literal that it writes: none if it is missed.</summary>
    public IEnumerable<Placement> Literals => Site is null ? [] : Twins.Prepend(this with { Twins = [] });

    /// <summary>Whether the option is the literal times something.</summary>
    public bool IsScaled { get; private init; }

    public static Placement Missed(string name, string why) => new(name, null, "", why);

    /// <summary>The source is likeliest to hold what the engine had, wherever the tune began.</summary>
    public static Placement Of(NewValue value, IReadOnlySet<string> names, SourceIndex index)
    {
        if (value.FromDefault is not { } fromDefault || Find(fromDefault, names, index) is not { Site: { } site } found)
        {
            return Find(value, names, index);
        }

        var remark = $"{site.Place} had {site.Literal!.Value}, and the tune began at {value.Parameter.Start}";
        return found.IsChange ? found with { Remark = remark } : found;
    }

    private static Placement Find(NewValue value, IReadOnlySet<string> names, SourceIndex index)
    {
        var parameter = value.Parameter;
        var name = parameter.Name;
        var all = Target.Readings(name, names, index).SelectMany(new SiteFinder(index).Find)
            .OrderBy(site => (site.IsGuess, !site.IsStated))
            .DistinctBy(site => (site.File, site.Literal?.Start ?? ~site.Token)).ToList();
        var definitions = all.FindAll(site => site is { Kind: SiteKind.Definition, IsGuess: false });
        var isSwitch = parameter is { IsInteger: true, Min: 0, Max: 1 } && all.Count == 1;
        bool IsOut(Site site) => site.Literal is null || (site.MayBeFlag && !isSwitch)
            || (site.MayBeRangeUpTo is { } high
                && (all.Count > 1 || (site.Literal.Value, high) == (parameter.Min, parameter.Max)))
            || (site.Kind == SiteKind.Assignment && site.File.Code.IsInBranch(site.Token))
            // The row only names a variable whose value is worked out.
            || (site is { Kind: SiteKind.Row, IsStated: false } && definitions.Exists(one => one.Literal is null));

        // A definition that holds another value is still a rival: a release build may be using it.
        var possible = all.FindAll(site => !IsOut(site));
        var rivals = possible.FindAll(site => definitions.Contains(site) || value.ScalesThatFit(site) is not []);
        if (rivals is [])
        {
            rivals = possible.FindAll(site => site is { IsStated: true, IsGuess: false });
        }

        var nearest = possible.Concat(all.Where(site => site.Literal is null && !site.IsGuess))
            .OrderBy(site => site.Kind).FirstOrDefault();
        return rivals switch
        {
            [var only] => At(only, value, isAlone: all.Count(site => site.Kind != SiteKind.Assignment && !site.IsGuess
                && (site.Literal is null || possible.Contains(site))) == 1),
            [_, ..] =>
                Missed(name, $"found more than once, at {string.Join(" and ", rivals.Select(one => one.Place))}"),
            _ when nearest?.Literal is not null => At(nearest, value, isAlone: false),
            _ when nearest is not null => Missed(name, $"its value at {nearest.Place} is not one plain number"),
            _ => Missed(name, all.Find(site => site.Kind == SiteKind.Row && !site.IsGuess) is { } row
                ? $"{row.Place} names it, but nothing shows that a number there is its value"
                : NotFound),
        };
    }

    private static Placement At(Site site, NewValue value, bool isAlone)
    {
        var parameter = value.Parameter;
        var literal = site.Literal!;
        var old = site.File.Text[literal.Start..literal.End];
        var scales = value.ScalesThatFit(site);
        if (scales is not [] && (value.Value == parameter.Start || (literal.Value == 0 && value.Value == 0)))
        {
            return new Placement(parameter.Name, site, old, null);
        }

        // The value may be an earlier result, or the tune may have been given another start.
        var isPlain = isAlone && site is { IsStated: true, IsGuess: false } && value.IsInSameUnits(site);
        if (scales.Count > 1 || (scales is [] && !isPlain))
        {
            return Missed(parameter.Name, scales is []
                ? $"{site.Place} has {old}, which is neither the tune's start, {parameter.Start}, nor its result"
                : $"{site.Place} has {old}, which does not show what the option multiplies it by");
        }

        var written = (double)((decimal)value.Value / (decimal)scales.FirstOrDefault(1));
        if ((literal.IsBoolean && written is not (0 or 1))
            || (!double.IsInteger(written) && (site.IsReal == false || (!literal.IsReal && literal.Suffix != ""))))
        {
            return Missed(parameter.Name, $"the type at {site.Place} cannot hold {Format(written)}");
        }

        var remark = scales is [] ? $"{site.Place} had {old}, and the tune began at {parameter.Start}" : null;
        return new Placement(parameter.Name, site, written == literal.Value ? old : literal.Respell(written), remark)
        {
            IsScaled = Math.Abs(scales.FirstOrDefault(1)) > 1,
        };
    }
}
