using System.Text.RegularExpressions;
using Bspsa.Builds.Numbers;
using Bspsa.Core;
using Bspsa.Formats.Text;
using Bspsa.Matches.Checking;
using Bspsa.Planning.Parameters;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>The numbers that are fit to tune, and how their duels are to be built.</summary>
/// <param name="List">Those that were set aside are among the left.</param>
/// <param name="BuildsClean">A rebuild in a warm folder could not be proved right.</param>
/// <param name="Costs">Of a duel.</param>
/// <param name="Notes">For the user.</param>
internal sealed record ScreenedNumbers(NumberList List, bool BuildsClean, DuelCosts Costs, IReadOnlyList<string> Notes);

/// <summary>Takes a list of numbers through screening, and says what came of it. Blocks.</summary>
/// <param name="recipe">Its source must be in the cache.</param>
/// <param name="list">The numbers.</param>
/// <param name="subject">The recipe's own build, as the games would run it.</param>
/// <param name="context">Hears of the progress.</param>
internal sealed partial class NumberScreen(RecipeSpec recipe, NumberList list, Subject subject, PlanningContext context)
{
    private readonly List<ParameterSpec> _specs = [.. list.Kept.Select(NumberList.SpecOf)];

    /// <summary>Without <paramref name="triesEach"/>, the list is trusted, and only its builds are proved.</summary>
    /// <exception cref="InputException">No number is left, or the start values fail.</exception>
    public ScreenedNumbers Run(bool triesEach) => Run(triesEach, isClean: false) ?? Run(triesEach, isClean: true)!;

    /// <summary>Before any screening: whether a rebuild in a warm folder is seen to miss a change.</summary>
    public bool NeedsCleanBuilds()
    {
        using var trials = new NumberTrials(recipe, _specs, subject, isClean: false, context);
        var changes = OneChangeInEachFile();

        // Values that do not build say nothing about the Makefile.
        return !trials.RebuildsTruly(changes) && trials.Effects([changes]).Single().Failure is null;
    }

    /// <summary>Before any screening: what a duel would cost.</summary>
    public DuelCosts EstimateCosts(bool isClean)
    {
        using var trials = new NumberTrials(recipe, _specs, subject, isClean, context);
        return MeasureCosts(trials, OneChangeInEachFile());
    }

    /// <summary>The seconds of a pair, as any later screening under the same rules will take them.</summary>
    public double TimePair()
    {
        using var trials = new NumberTrials(recipe, _specs, subject, isClean: false, context);
        return TimePair(trials);
    }

    /// <summary>
    /// Null if warm folders have turned out to miss a change, which makes all their answers doubtful.
    /// </summary>
    private ScreenedNumbers? Run(bool triesEach, bool isClean)
    {
        using var trials = new NumberTrials(recipe, _specs, subject, isClean, context);
        var progress = new TrialProgress("screening", _specs.Count, recipe, context);
        var screening = new Screening(trials, progress.Show);
        List<ScreenedNumber> numbers = [.. _specs.Select((spec, place) => new ScreenedNumber(place, spec))];
        progress.Begin();
        var seesEffects = triesEach && trials.IsDeterministic;
        if (seesEffects)
        {
            context.Say($"screening {_specs.Count} numbers, with a build for each; --no-check skips this");
            screening.FindEffects(numbers);
        }

        bool IsKept(ScreenedNumber number) => number.CanMove && (!seesEffects || number.Acts || IsForClock(number));
        if (triesEach)
        {
            context.Say("screening: trying the ends of the ranges together");
            screening.CutRanges(numbers.FindAll(IsKept));
        }

        if (!isClean && !screening.RebuildsTruly(numbers, _specs))
        {
            context.Say("a rebuild in a warm folder could not be proved right, so every build will be clean");
            return null;
        }

        var kept = numbers.FindAll(IsKept);
        var screened = list with
        {
            Kept = kept.ConvertAll(number => list.Kept[number.Place] with { Range = (number.Min, number.Max) }),
            Left = [.. list.Left, .. numbers.Except(kept).SelectMany(Left)],
        };
        Change[] changes = [.. kept.Select(number => number.Halfway(prefersHigh: true))];
        var costs = MeasureCosts(trials, changes);
        List<string> notes = [.. Notes(numbers, kept)];
        if (triesEach && !seesEffects)
        {
            notes.Add("the engine is not deterministic, or ignores `go depth`, so screening found only its failures");
        }

        if (isClean)
        {
            notes.Add("a rebuild in a warm folder could not be proved to see every change, so each build is clean");
        }

        return new ScreenedNumbers(screened.MostPromising(list.Most), isClean, costs, notes);
    }

    private Change[] OneChangeInEachFile() =>
    [
        .. _specs.Index().DistinctBy(number => number.Item.ToSites()[0].Path)
            .Select(number => new ScreenedNumber(number.Index, number.Item).Halfway(prefersHigh: false)),
    ];

    private DuelCosts MeasureCosts(NumberTrials trials, Change[] changes)
    {
        var build = trials.Remember("build time", changes, () => new Timing(TimeBuild(trials, changes)));
        return new DuelCosts(build.Seconds, TimePair(trials));
    }

    private double TimePair(NumberTrials trials)
    {
        var question = $"pair time, with {subject.Rules.Resign} and {subject.Rules.Draw}";
        return trials.Remember(question, [], () => new Timing(DuelCosts.OfPair(subject, context.Cancellation))).Seconds;
    }

    private double TimeBuild(NumberTrials trials, Change[] changes)
    {
        try
        {
            return DuelCosts.OfBuild(trials, changes, context.Cancellation);
        }
        catch (InputException)
        {
            // Those values do not build together, and any build's time will do.
            return DuelCosts.OfBuild(trials, [], context.Cancellation);
        }
    }

    /// <summary>Time management acts only under a clock, where no two searches can be compared.</summary>
    private bool IsForClock(ScreenedNumber number) => subject.Rules.Limit.Clock is not null
        && list.Kept[number.Place].Sites.Any(site => TimeManagement().IsMatch(Path.GetFileName(site.Path)));

    private IEnumerable<LeftNumber> Left(ScreenedNumber number)
    {
        var row = list.Kept[number.Place];
        var why = number.CanMove
            ? $"it was not seen to act, at {Numbers.Format(number.Min)} or at {Numbers.Format(number.Max)}"
            : number.Failure!;
        return row.Sites.Select(site => new LeftNumber(site, Numbers.Format(row.Start!.Value), why));
    }

    private IEnumerable<string> Notes(List<ScreenedNumber> numbers, List<ScreenedNumber> kept)
    {
        string Names(IEnumerable<ScreenedNumber> some) =>
            Remarks.Abridge([.. some.Select(number => $"'{list.Kept[number.Place].Name}'")]);
        var left = numbers.Except(kept).ToLookup(number => number.CanMove);
        if (left[true].Any())
        {
            yield return $"set aside, since they were not seen to act in searches like the games': {Names(left[true])}";
        }

        if (left[false].Any())
        {
            yield return $"set aside, since the engine fails or does not build at other values: {Names(left[false])}";
        }

        foreach (var cut in kept.Where(number => number.Failure is not null))
        {
            yield return $"'{list.Kept[cut.Place].Name}' is kept from {Numbers.Format(cut.Min)} to "
                + $"{Numbers.Format(cut.Max)}: {cut.Failure}";
        }
    }

    [GeneratedRegex(@"^(time|tm\b|clock)", RegexOptions.IgnoreCase)]
    private static partial Regex TimeManagement();

    private sealed record Timing(double Seconds);
}
