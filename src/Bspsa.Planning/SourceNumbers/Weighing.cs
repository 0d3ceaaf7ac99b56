using System.Diagnostics;
using Bspsa.Builds.Numbers;
using Bspsa.Matches.Checking;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>
/// Ranks the weights of an evaluation by how far each moves the engine's scores. Neither its name nor its size says
/// that: a 4 for each square of mobility counts for more than 100 for a trapped bishop. Blocks.
/// </summary>
/// <param name="recipe">Its source must be in the cache.</param>
/// <param name="subject">The recipe's own build, as the games would run it.</param>
/// <param name="isClean">Every build is to begin from the committed source.</param>
/// <param name="context">Hears of the progress.</param>
internal sealed class Weighing(RecipeSpec recipe, Subject subject, bool isClean, PlanningContext context)
{
    /// <summary>A number can only rise, so those that <paramref name="time"/> does not reach keep their rank.</summary>
    public NumberList Rank(NumberList list, TimeSpan time)
    {
        var clock = Stopwatch.StartNew();
        List<ParameterSpec> specs = [.. list.Kept.Select(NumberList.SpecOf)];
        var weights = specs.Index()
            .Where(number => list.PossibleWeights.Contains(number.Item.Name))
            .OrderByDescending(number => list.Promises[number.Item.Name])
            .Select(number => new ScreenedNumber(number.Index, number.Item).Halfway(prefersHigh: true))
            .ToList();
        using var trials = new NumberTrials(recipe, specs, subject, isClean, context);
        if (weights is [] || !trials.IsDeterministic)
        {
            return list;
        }

        context.Say($"weighing {weights.Count} numbers, to see which move the engine's scores most");
        var progress = new TrialProgress("weighing", weights.Count, recipe, context);
        progress.Begin();
        var promises = list.Promises.ToDictionary();
        foreach (var (place, shift) in trials.Shifts(weights).Index())
        {
            var name = specs[weights[place].Parameter].Name;
            promises[name] = Math.Max(promises[name], Promises.OfShift(shift.Centipawns));
            progress.Show(done: place + 1);
            if (clock.Elapsed >= time)
            {
                break;
            }
        }

        return list with { Promises = promises };
    }
}
