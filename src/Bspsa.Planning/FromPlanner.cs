using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Planning;

/// <summary>Has a new tune start from what an earlier one learned.</summary>
internal static class FromPlanner
{
    /// <param name="plan">The new tune's.</param>
    /// <param name="given">The earlier tune's name.</param>
    /// <param name="earlier">Null if there is none of that name.</param>
    public static TunePlan Inherit(TunePlan plan, Given given, TuneState? earlier)
    {
        var spec = plan.Spec;
        var learned = earlier is null
            ? throw new InputException($"{given.Where}: there is no tune '{given.Text}'; `bspsa status` lists them")
            : (earlier.Experiment as IOptimiser)?.HandOver();
        if (learned is null || spec.MethodName != "adaptive" || earlier.PairsDone == 0)
        {
            throw new InputException(earlier.PairsDone == 0
                ? $"{given.Where}: '{given.Text}' has played no pairs"
                : $"{given.Where} needs both tunes to have the adaptive method, and numbers to tune. To start at the "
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
        spec.Notes.Add(difference is null
            ? $"{what}, whose {learned.Pairs} pairs still count"
            : $"{what}. {difference} differs, so their curvatures carry over, and their optima are found again");
        spec.From = earlier.Spec.Name;
        // With its seed, we would play its openings again.
        spec.OpeningsUsed = spec.Seed == earlier.Spec.Seed ? earlier.Spec.OpeningsUsed + earlier.Spec.Pairs : 0;
        var inheritance = learned with { Parameters = shared, IsDoubted = difference is not null };
        return plan with { Inheritance = InheritanceRecord.Of(inheritance) };
    }

    /// <summary>What may have moved the optima, or null.</summary>
    private static string? Difference(TuneSpec was, TuneSpec now)
    {
        var listed = new[] { was, now }
            .SelectMany(spec => spec.Parameters.Concat(spec.Held.Select(held => held.Parameter)))
            .Select(parameter => $"option '{parameter.Name}'").ToHashSet();
        var changed = SpecChanges.Conditions(was).ToHashSet();
        changed.SymmetricExceptWith(SpecChanges.Conditions(now));
        return was.Program.Digest != now.Program.Digest || OptionFiles.Changed(was.Program, now.Program).Any()
            || (now.Games is null && was.Program.Path != now.Program.Path)
            ? now.Games is null ? "The judge" : "The build"
            : changed.FirstOrDefault(one => !listed.Contains(one.Key)).Kind;
    }
}
