using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;
using Bspsa.Planning.Parameters;

namespace Bspsa.Reports.Documents;

/// <summary>A tune's result at a glance, for the terminal and the dashboard alike.</summary>
/// <param name="Leaders">The places of the parameters to show first, which are all if there are few.</param>
/// <param name="Rest">The others in a line, or null if there are none.</param>
/// <param name="Outlook">The forecast and the couplings, a sentence each.</param>
/// <param name="Next">What to do, or null once there is nothing to say.</param>
internal sealed record Advice(IReadOnlyList<int> Leaders, string? Rest, IReadOnlyList<string> Outlook, string? Next)
{
    private const int MostLeaders = 8;
    private const int MostNamed = 3;
    private const double LeadersShare = 0.9;

    /// <summary>More games are worth it if they add this much Elo, and this share of what has been gained.</summary>
    private const double WorthwhileElo = 0.3;
    private const double WorthwhileShare = 0.1;

    /// <summary>A tune that has gained may as well stop, if the rest of its budget would add less.</summary>
    private const double NegligibleElo = WorthwhileElo / 3;

    // With so many of its numbers at their ends, and such a share, wider ranges would only go further astray.
    private const int FewestAtEnds = 3;
    private const double ShareAtEnds = 0.2;

    /// <summary>The same, where a coordinator's dashboard has buttons for it.</summary>
    public string? NextOnPage { get; init; }

    public static Advice Of(StatusDocument tune)
    {
        var ranked = tune.Parameters.Index()
            .OrderByDescending(one => IsPressed(one.Item))
            .ThenByDescending(one => one.Item.Elo?.Value ?? ShareMoved(one.Item)).ToList();
        var earned = 0.0;
        var total = tune.Gain?.Value;
        bool IsNeeded((int Index, ParameterDocument Item) one, int place)
        {
            var isNeeded = place < MostNamed || IsPressed(one.Item) || !(earned >= LeadersShare * total);
            earned += one.Item.Elo?.Value ?? 0;
            return isNeeded;
        }

        var leaders = (ranked.Count <= MostLeaders ? tune.Parameters.Index() : ranked.TakeWhile(IsNeeded))
            .Take(MostLeaders).ToList();
        return new Advice(
            [.. leaders.Select(one => one.Index)],
            RestOf([.. ranked.Skip(leaders.Count).Select(one => one.Item)]),
            [.. OutlookOf(tune)],
            NextOf(tune, NextSteps.InTerminal(tune)))
        {
            NextOnPage = NextOf(tune, NextSteps.OnPage(tune)),
        };
    }

    private static bool IsPressed(ParameterDocument one) => one.Influence is Influence.AtMin or Influence.AtMax;

    private static double ShareMoved(ParameterDocument one) => Math.Abs(one.Value - one.Start) / (one.Max - one.Min);

    private static string? RestOf(List<ParameterDocument> rest)
    {
        var moved = rest.FindAll(one => one.Shipped != one.Start);
        var elo = moved.Sum(one => one.Elo?.Value ?? 0);
        var worth = moved is [{ Elo: not null }, ..] ? $" for {Words.Signed(elo)} Elo in all" : "";
        return rest.Count switch
        {
            0 => null,
            _ when moved is [] => $"and {rest.Count} more, at their start",
            _ when moved.Count == rest.Count => $"and {rest.Count} more, moved{worth}",
            _ => $"and {rest.Count} more: {moved.Count} moved{worth}, and {rest.Count - moved.Count} at their start",
        };
    }

    private static IEnumerable<string> OutlookOf(StatusDocument tune)
    {
        if (tune.Forecast is var (rest, doubled) && tune is { State: not "cancelled", Improvement: null })
        {
            yield return tune.State == "finished"
                ? $"Doubling the budget is expected to add {Words.Signed(doubled)} Elo."
                : $"The rest of the budget is expected to add {Words.Signed(rest)} Elo, "
                    + $"or {Words.Signed(doubled)} if it is doubled.";
        }

        foreach (var (first, second, rho) in tune.Couplings.Take(MostNamed))
        {
            yield return rho > 0
                ? $"{first} and {second} trade off: the higher one is, the lower the other should be."
                : $"{first} and {second} go together: the higher one is, the higher the other should be.";
        }

        if (tune.Couplings.Count > MostNamed)
        {
            yield return $"{tune.Couplings.Count - MostNamed} more pairs are strongly coupled.";
        }
    }

    private static string? NextOf(StatusDocument tune, NextSteps steps)
    {
        if (tune.State is "failed" or "cancelled" || tune.Improvement is not null)
        {
            return null;
        }

        var isFinished = tune.State == "finished";
        var isVerified = tune.Verification?.Name.Split('@', ':').ElementAtOrDefault(1) == $"{tune.Pairs.Done}";
        var hasPassed = isVerified && tune.Verification?.Verdict.IsPass() == true;
        if (tune.CommitTest?.Verdict.IsPass() == true)
        {
            return "Merge its commit, which has passed its test.";
        }

        if (tune.HasBestGuess && hasPassed)
        {
            return $"Use the best guess, which has passed: {steps.ApplyGuess} writes it.";
        }

        if (tune.HasFoundNothing)
        {
            var otherwise = tune.HasBestGuess && !isVerified
                ? $"test its best guess with {steps.Verify}"
                : "see whether the parameters are wired up";
            return isFinished
                ? $"Nothing has been found, so every value stays at its start. Play on, with {steps.Extend}, or "
                    + $"{otherwise}."
                : "Nothing has been found yet. Play on.";
        }

        var pressed = tune.Parameters.Where(IsPressed).ToList();
        // A switch is always at one end.
        pressed.RemoveAll(one => one.Type == "int" && one.Max - one.Min < 2);
        if (pressed.Count(one => one.Sites is not []) >= Math.Max(FewestAtEnds, ShareAtEnds * tune.Parameters.Count))
        {
            return $"{pressed.Count} numbers are at an end of their range, a sign that the games are too short. "
                + "Test the values at a longer clock before you use them.";
        }

        if (pressed is [_, ..])
        {
            var narrow = Remarks.Abridge([.. pressed.Select(one => one.Name)]);
            return $"Widen the range of {narrow}, and start a tune with {steps.GoOn}, which keeps these games.";
        }

        if (hasPassed)
        {
            return $"Use the values: {steps.Apply} writes them into the source.";
        }

        if (!isFinished)
        {
            return tune.Forecast?.Rest < NegligibleElo && tune.Gain?.Low > 0
                ? $"Stop, and test with {steps.Verify}: the rest of the budget would add little."
                : "Play on.";
        }

        var worthwhile = Math.Max(WorthwhileElo, WorthwhileShare * (tune.Gain?.Value ?? 0));
        if (tune.Forecast?.Doubled >= worthwhile)
        {
            return $"Play on, with {steps.Extend}.";
        }

        return isVerified || tune.CommitTest is not null ? null : $"Stop, and test the values: {steps.Verify}.";
    }
}
