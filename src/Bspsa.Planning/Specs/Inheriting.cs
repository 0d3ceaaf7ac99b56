using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Planning.Specs;

/// <summary>Has a new tune start from what an earlier one learned.</summary>
internal static class Inheriting
{
    /// <summary>What can be known before any build.</summary>
    public static void RequireEarlier(Request request, PlanningContext context, Problems problems)
    {
        if (request is not TuneRequest { From: { } given })
        {
            return;
        }

        var earlier = context.ReadTune(given.Text);
        if (earlier is null)
        {
            problems.Add($"{given.Where}: there is no tune '{given.Text}'; `bspsa status` lists them");
        }
        else if (earlier.PairsDone == 0)
        {
            problems.Add($"{given.Where}: '{given.Text}' has played no pairs");
        }
    }

    /// <param name="plan">The new tune's.</param>
    /// <param name="given">The earlier tune's name.</param>
    /// <param name="earlier">Null if there is none of that name.</param>
    public static TunePlan From(TunePlan plan, Given given, TuneState? earlier)
    {
        if (earlier is null)
        {
            throw new InputException($"{given.Where}: '{given.Text}' has just been removed");
        }

        var spec = plan.Spec;
        if ((earlier.Experiment as IOptimiser)?.HandOver() is not { } learned || spec.MethodName != "adaptive")
        {
            throw new InputException(
                $"{given.Where} needs both tunes to have the adaptive method, and numbers to tune. To start at the "
                + $"values of '{given.Text}', give its `bspsa export` as --params");
        }

        var shared = spec.Parameters.Where(one => one.Choices is [] && learned.Parameters.ContainsKey(one.Name))
            .ToDictionary(one => one.Name, one => learned.Parameters[one.Name]);
        if (shared.Count == 0)
        {
            throw new InputException($"{given.Where}: '{given.Text}' tuned none of these parameters");
        }

        var difference = Difference(earlier.Spec, spec);
        var what = $"{shared.Count} of {spec.Parameters.Count} parameters go on from '{earlier.Spec.Name}'";
        var note = difference is null
            ? $"{what}, whose {learned.Pairs} pairs still count"
            : $"{what}. {difference} differs, so their curvatures carry over, and their optima are found again";
        return plan with
        {
            Spec = new TuneSpec(spec)
            {
                Notes = { note },
                From = earlier.Spec.Name,

                // With its seed, we would play its openings again.
                OpeningsUsed = spec.Seed == earlier.Spec.Seed ? earlier.Spec.OpeningsUsed + earlier.Spec.Pairs : 0,
            },
            Inheritance = InheritanceRecord.Of(
                learned with { Parameters = shared, IsDoubted = difference is not null }),
        };
    }

    /// <summary>What may have moved the optima, or null.</summary>
    private static string? Difference(TuneSpec was, TuneSpec now)
    {
        var isJudged = now.Games is null;
        var isAnotherProgram = was.Program.Digest != now.Program.Digest
            || OptionFiles.Changed(was.Program, now.Program).Any()
            || (isJudged && was.Program.Path != now.Program.Path);
        if (isAnotherProgram)
        {
            return isJudged ? "The judge" : "The build";
        }

        // One tune may hold what the other tunes, and that is no difference.
        var listed = new[] { was, now }
            .SelectMany(spec => spec.Parameters.Concat(spec.Held.Select(held => held.Parameter)))
            .Select(parameter => $"option '{parameter.Name}'")
            .ToHashSet();
        var changed = SpecChanges.Conditions(was).ToHashSet();
        changed.SymmetricExceptWith(SpecChanges.Conditions(now));
        return changed.FirstOrDefault(condition => !listed.Contains(condition.Key))?.Kind;
    }
}
