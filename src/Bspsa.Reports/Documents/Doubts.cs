using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Reports.Documents;

/// <summary>What puts a result in doubt. Wherever the result is shown, these stand beside it.</summary>
internal static class Doubts
{
    public const string SameSides = "the two sides are the same engine with the same settings";

    /// <summary>Forfeits count from one game in so many, however few they are.</summary>
    private const int MostGamesForAnyForfeit = 10;

    public static IReadOnlyList<string> Of(TuneStatus status) => [.. Of(status.Spec), .. OfForfeits(status)];

    /// <summary>Those that are known before the first game.</summary>
    public static IReadOnlyList<string> Of(TuneSpec spec)
    {
        var areAlike = spec is { IsTest: true, Games.BaseClock: null }
            && spec.Program.Digest == spec.BaseProgram.Digest
            && spec.Program.Files.Equals(spec.BaseProgram.Files)
            && spec.Games.PlusOptions.Equals(spec.Games.MinusOptions);
        return areAlike ? [SameSides] : [];
    }

    private static string[] OfForfeits(TuneStatus status)
    {
        var (plus, minus) = status.Forfeits;
        var onTime = status.Faults.TimeLosses;
        var all = Math.Max(plus + minus, onTime);
        var games = 2 * status.PairsDone;
        var areMany = Forfeits.AreFrequent(all, games) || (all > 0 && all * MostGamesForAnyForfeit >= games);
        if (!areMany || status.Spec.Games is null)
        {
            return [];
        }

        var how = onTime == all ? "lost on time" : "forfeited";
        var sides = status.Spec switch
        {
            // An earlier version did not count them by side.
            _ when plus + minus < all => "",
            { IsTest: true } => $": {plus} by the new engine, and {minus} by the base",
            { Comparison: not null } => $": {plus} by the plus side, and {minus} by the minus side",
            _ => "",
        };
        var advice = onTime > 0 ? ". Lengthen the clock, or raise the time margin" : "";
        return [$"{all} of {games} games were {how}{sides}{advice}"];
    }
}
