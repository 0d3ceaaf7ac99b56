using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Protocol.State;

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
            : (earlier.Experiment as IOptimiser)?.Bequeath();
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
        var what = $"{shared.Count} of {spec.Parameters.Count} parameters go on from '{given.Text}'";
        spec.Notes.Add(difference is null
            ? $"{what}, whose {learned.Pairs} pairs still count"
            : $"{what}. {difference} differs, so their curvatures carry over, and their optima are found again");
        spec.From = given.Text;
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
            .Select(parameter => parameter.Name).ToHashSet();
        HashSet<KeyValuePair<string, string>> Options(TuneSpec spec) =>
            [.. spec.Games?.Options.Where(option => !listed.Contains(option.Key)) ?? []];
        var isSameProgram = was.Program.Digest == now.Program.Digest
            && was.Program.Arguments.Equals(now.Program.Arguments)
            && !OptionFiles.Changed(was.Program, now.Program).Any()
            && (now.Games is not null || was.Program.Path == now.Program.Path);
        return !isSameProgram ? now.Games is null ? "The judge" : "The build"
            : (was.Games?.Limit, was.Games?.ReferenceNps) != (now.Games?.Limit, now.Games?.ReferenceNps) ? "The clock"
            : !Options(was).SetEquals(Options(now)) || was.Games?.Chess960 != now.Games?.Chess960 ? "An option"
            : null;
    }
}
