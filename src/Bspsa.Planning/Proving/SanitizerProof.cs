using Bspsa.Core;
using Bspsa.Matches.Checking;
using Bspsa.Matches.Games;
using Bspsa.Planning.Engines;
using Bspsa.Planning.SourceNumbers;

namespace Bspsa.Planning.Proving;

/// <summary>
/// Shows that tuned numbers misuse memory nowhere that the old ones did not. A read out of bounds need not crash, and
/// may even win games. Blocks.
/// </summary>
internal static class SanitizerProof
{
    /// <summary>A coordinator does not say how long its games' searches were.</summary>
    private static readonly SearchLimit UsualLimit = new(MoveTime: TimeSpan.FromMilliseconds(100));

    /// <summary>It adds a line to the proof, unless the numbers are in a language that guards its own memory.</summary>
    /// <param name="proof">What else has been proved.</param>
    /// <param name="numbers">The tune's.</param>
    /// <param name="engine">The tune's commit as it is.</param>
    /// <param name="context">Hears of the builds.</param>
    /// <exception cref="InputException">They are not as clean.</exception>
    public static void AddTo(Proof proof, TunedNumbers numbers, Contender engine, PlanningContext context)
    {
        if (!SanitizedRun.IsFor(numbers.Numbers))
        {
            return;
        }

        context.Say("building the old values and the new with the address and bounds sanitizers");
        var rules = engine.Rules.Limit == new SearchLimit() ? engine.Rules with { Limit = UsualLimit } : engine.Rules;
        var subject = (engine with { Rules = rules }).ToSubject();
        using var trials = new NumberTrials(numbers.Source.Recipe, numbers.Numbers, subject, isClean: true, context);
        if (trials.UncleanAtStart is not { } unclean)
        {
            proof.Unproved.Add(
                "it does not build or run with the sanitizers here, so reads out of bounds could go unseen");
            return;
        }

        Change[] changes = [.. numbers.Values.Select((value, place) => new Change(place, value))];
        if (trials.Failures([changes]).Single().Failure is { } failure)
        {
            throw new InputException($"with the tuned numbers, and not with the old ones, the engine {failure}");
        }

        var reservation = unclean is [] ? "" : $", which are out of bounds at {string.Join(", ", unclean)}";
        proof.Proved.Add(
            $"the new numbers are as clean under the address and bounds sanitizers as the old{reservation}");
    }
}
