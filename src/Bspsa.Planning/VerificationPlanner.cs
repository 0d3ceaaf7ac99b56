using Bspsa.Core;
using Bspsa.Formats.Text;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Planning;

/// <summary>
/// A verification is stored as a tune of its own: the tuned values, as they ship, against the start values.
/// </summary>
internal static class VerificationPlanner
{
    public static readonly Setting Sprt = new(
        "sprt", "ELO0,ELO1", "Play until a sequential test decides between these normalised Elo gains");

    public static readonly SprtSpec DefaultSprt = new() { Elo0 = 0, Elo1 = 5 };

    public const long MostSequentialPairs = 1_000_000;

    private const long LeastDefaultPairs = 1000;

    public static SprtSpec? ReadSprt(GivenSettings settings) => settings.Read(
        Sprt, "must be two rising numbers from -100 to 100, such as 0,5", given => ParseBounds(given.Text));

    /// <summary>The same tune at the same pair, with the same test, has the same name, and so resumes.</summary>
    public static TuneSpec Specify(TuneStatus tune, GivenSettings settings)
    {
        if (tune.Findings is null)
        {
            throw new InputException(
                $"'{tune.Spec.Name}' is a {tune.Spec.MethodName}, so it has no tuned values to verify");
        }

        var pairs = settings.Whole(Keys.Pairs, 1, PlayPlan.MostPairs);
        var sprt = ReadSprt(settings);
        settings.ThrowIfAnyProblem();
        if (pairs is null && sprt is null)
        {
            (sprt, pairs) = (DefaultSprt, Math.Max(LeastDefaultPairs, tune.Spec.Pairs));
        }

        var spec = tune.Spec.Clone();
        spec.Name = NameOf(tune, sprt);
        spec.Comparison = new ComparisonSpec
        {
            Plus = { tune.Tuned.Select(parameter => parameter.Shipped) },
            Minus = { spec.ToParameters().Select(MatchPlanner.ShippedStart) },
            Sprt = sprt,
        };

        // The book is walked in one seeded order, so going on from the tune's budget gives openings that it never saw.
        (spec.OpeningsUsed, spec.Pairs) = (spec.OpeningsUsed + spec.Pairs, pairs ?? MostSequentialPairs);
        (spec.Hours, spec.MostPairs, spec.From) = (0, 0, "");
        (spec.PgnPath, spec.VerifyAtEnd, spec.Check) = ("", false, null);
        spec.Notes.Clear();
        if (spec.Comparison.Plus.Equals(spec.Comparison.Minus))
        {
            spec.Notes.Add("every value is still at its start, so the two sides are the same");
        }

        return spec;
    }

    /// <summary>The name of the verification that is to follow the tune, if it has ended and asked for one.</summary>
    public static string? Owed(TuneStatus tune) =>
        tune is { IsFinished: true, Spec.VerifyAtEnd: true } ? NameOf(tune, DefaultSprt) : null;

    /// <summary>Checks the engine and the book, and carries on a stored verification of that name.</summary>
    public static TunePlan Plan(TuneSpec spec, TuneSpec? stored, GivenSettings settings, CancellationToken cancellation)
    {
        var acceptChangedFiles = settings.Switch(Keys.AcceptChangedFiles);
        settings.ThrowIfAnyProblem();
        var plan = TunePlan.Reopen(spec, settings.OnStep, cancellation);
        if (stored is not null)
        {
            (plan.Spec.Pairs, plan.Spec.OpeningsUsed) = (Math.Max(spec.Pairs, stored.Pairs), stored.OpeningsUsed);
            plan.Spec.Concurrency = stored.Concurrency;
        }

        SpecChanges.Check(stored ?? spec, plan.Spec, acceptChangedFiles);
        return plan;
    }

    private static string NameOf(TuneStatus tune, SprtSpec? sprt) =>
        $"{tune.Spec.Name}{TuneSpec.Separator}{tune.PairsDone}{(sprt is null ? "" : $":{sprt.Elo0},{sprt.Elo1}")}";

    private static SprtSpec? ParseBounds(string text) => text.Trim('[', ']').Split(',') is [var low, var high]
        && Numbers.TryParse(low, out var elo0) && Numbers.TryParse(high, out var elo1) && elo0 >= -100 && elo0 < elo1
        && elo1 <= 100
            ? new SprtSpec { Elo0 = elo0, Elo1 = elo1 }
            : null;
}
