using Bspsa.Planning.Parameters;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>
/// A verification is stored as a tune of its own: the tuned values, as they ship, against the start values. A
/// tune that has found nothing plays its best guess.
/// </summary>
internal static class VerificationSpec
{
    /// <summary>Checks the engine and the book, and carries on a stored verification of that name.</summary>
    public static TunePlan Plan(VerifyRequest request, TuneSpec? stored, PlanningContext context)
    {
        var wanted = Of(request);
        var plan = Resumption.Reopen(wanted, context);
        var spec = stored is null ? plan.Spec : new TuneSpec(plan.Spec)
        {
            Pairs = Math.Max(wanted.Pairs, stored.Pairs),
            OpeningsUsed = stored.OpeningsUsed,
            Concurrency = stored.Concurrency,
        };
        SpecChanges.Check(stored ?? wanted, spec, request.Changes.AcceptsChangedFiles);
        return plan with { Spec = spec };
    }

    /// <summary>With the engine and the book as the tune last had them.</summary>
    public static TuneSpec Of(VerifyRequest request)
    {
        var tune = request.Tune.Spec;
        var comparison = new ComparisonSpec
        {
            Plus = { request.Tune.AtBestGuess().Tuned.Select(parameter => parameter.Shipped) },
            Minus = { tune.ToParameters().Select(FittedParameter.ShippedStart) },
            Sprt = SequentialTest.ToSpec(request.Sprt),
        };
        return new TuneSpec
        {
            Name = request.Name,
            Comparison = comparison,
            Pairs = request.Pairs,
            Notes = { Notes(request, comparison) },

            // The book is walked in one seeded order, so going on from the tune's budget gives openings it never saw.
            Seed = tune.Seed,
            Book = tune.Book,
            OpeningsUsed = tune.OpeningsUsed + tune.Pairs,

            Parameters = { tune.Parameters },
            Held = { tune.Held },
            Numbers = tune.Numbers is { } numbers ? new NumbersSpec { BuildsClean = numbers.BuildsClean } : null,
            Program = tune.Program,
            Profile = tune.Profile,
            Games = tune.Games,
            TimeoutSeconds = tune.TimeoutSeconds,
            Priority = tune.Priority,
            Concurrency = tune.Concurrency,
        };
    }

    private static string[] Notes(VerifyRequest request, ComparisonSpec comparison)
    {
        if (comparison.Plus.Equals(comparison.Minus))
        {
            return ["every value is still at its start, so the two sides are the same"];
        }

        return request.Tune.HasBestGuess
            ? ["the tune has found nothing, so this tests its best guess, which `export` and `apply` give with "
                + "--best-guess"]
            : [];
    }
}
