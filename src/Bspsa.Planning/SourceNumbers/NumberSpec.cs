using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>Adds the numbers in the source to a plan that has only its options so far.</summary>
internal static class NumberSpec
{
    private const int HashDigits = 8;

    /// <summary>A tune that is stored keeps the numbers and the hold that it began with. Blocks.</summary>
    /// <exception cref="InputException">No number is fit to tune.</exception>
    public static TunePlan Add(
        TunePlan plan, PlayingRequest request, NumberList list, TuneSpec? stored, PlanningContext context)
    {
        var spec = plan.Spec;
        var asked = Describe(request.Play.Parameters, list);
        if (stored is not null)
        {
            return plan with { Spec = AsStored(spec, stored, asked, request.Play.Parameters.Hold) };
        }

        if (list.Kept is [])
        {
            return plan with { Numbers = list };
        }

        var engine = new Contender(spec.Program, plan.Engine!, spec.Games.ToRules(spec.Timeout, pgnEvent: null));
        var recipe = spec.Program.Source.Recipe;
        var screen = new NumberScreen(recipe, WithoutOptions(list, spec), engine.ToSubject(), context);
        var screened = screen.Run(triesEach: request.Changes.SkipsCheck != true);
        var withNumbers = new TuneSpec(spec)
        {
            Parameters = { screened.List.Kept.Select(NumberList.SpecOf) },
            Numbers = new NumbersSpec { Asked = asked, BuildsClean = screened.BuildsClean, Notes = { screened.Notes } },
        };
        if (request is not TuneRequest)
        {
            return plan with { Spec = withNumbers, Numbers = screened.List };
        }

        if (screened.List.Kept is [])
        {
            var advice = "screening has left no number to tune; `bspsa check --numbers` says why";
            throw new InputException(string.Join('\n', screened.Notes.Prepend(advice)));
        }

        var slots = request.Changes.Concurrency ?? plan.DefaultConcurrency;
        return plan with { Spec = WithHold(withNumbers, request, screened.Costs, slots), Numbers = screened.List };
    }

    /// <summary>
    /// It leaves out what was found, so that a tune goes on under a release that would find other numbers.
    /// </summary>
    private static string Describe(ParameterRequest request, NumberList list)
    {
        var rows = list.Listed.Select(row => $"{NumberList.SpecOf(row)}").ToArray();
        var file = rows is [] ? "" : $"{rows.Length} rows of a file ({BuildCache.Hash(rows)[..HashDigits]})";
        return string.Join(' ', request.Selections.Select(selection => selection.Text).Append(file)).Trim();
    }

    private static TuneSpec AsStored(TuneSpec spec, TuneSpec stored, string asked, int? hold)
    {
        var numbers = stored.Parameters.Where(parameter => parameter.IsNumber).ToList();

        // Another commit may have been accepted, whose sites hold other things.
        numbers.RequireIn(NumberList.TreeOf(spec.Program.Source.Recipe));
        var pairsPerDuel = hold ?? stored.Optimiser?.PairsPerDuel ?? 0;
        return new TuneSpec(spec)
        {
            Parameters = { numbers },
            Numbers = new NumbersSpec(stored.Numbers ?? new NumbersSpec()) { Asked = asked },
            Optimiser = new OptimiserSpec(spec.Optimiser) { PairsPerDuel = pairsPerDuel },
        };
    }

    /// <summary>
    /// A number with the name of a tuned option is that option's default, which the games would override.
    /// </summary>
    private static NumberList WithoutOptions(NumberList list, TuneSpec spec)
    {
        var options = spec.Parameters.Concat(spec.Held.Select(held => held.Parameter)).Select(one => one.Name);
        return list with { Kept = [.. list.Kept.ExceptBy(options, row => row.Name, StringComparer.OrdinalIgnoreCase)] };
    }

    private static TuneSpec WithHold(TuneSpec spec, PlayingRequest request, DuelCosts costs, int slots)
    {
        var duelsPerRound = new DuelSchedule(spec.ToOptimiserSettings() with { PairsPerDuel = 2 }).DuelsPerRound;
        var choice = new HoldChoice(costs, slots, duelsPerRound, request.Changes.Budget!);
        var hold = request.Play.Parameters.Hold
            ?? (request is ImproveRequest ? choice.ChooseForEnoughRounds() : choice.Choose());
        string[] warnings = choice.Warning(hold) is { } warning ? [warning] : [];
        return new TuneSpec(spec)
        {
            Optimiser = new OptimiserSpec(spec.Optimiser) { PairsPerDuel = hold },
            Numbers = new NumbersSpec(spec.Numbers) { Notes = { choice.Note(hold) }, Warnings = { warnings } },
        };
    }
}
