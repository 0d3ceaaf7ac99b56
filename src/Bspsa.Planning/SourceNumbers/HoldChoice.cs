using Bspsa.Planning.Requests;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>
/// Chooses for how many pairs each duel is held. More duels learn more from the same pairs, and each costs two builds.
/// A round has about one duel for each parameter.
/// </summary>
/// <param name="Costs">As measured on this machine.</param>
/// <param name="Slots">The pairs that it plays at once.</param>
/// <param name="DuelsPerRound">For the tune's parameters.</param>
/// <param name="Budget">The tune's.</param>
internal sealed record HoldChoice(DuelCosts Costs, int Slots, int DuelsPerRound, Budget Budget)
{
    public const int LongestHold = 2000;

    /// <summary>With so many rounds, a tune keeps most of its gain.</summary>
    public const int EnoughRounds = 6;

    /// <summary>Of the time. It is less than the fifth that is promised, since the costs are only estimates.</summary>
    private const double UsualForBuilds = 0.15;

    /// <summary>Of the time. Up to here, more parameters or more rounds gain more than the lost pairs would.</summary>
    private const double MostForBuilds = 1.0 / 3;

    /// <summary>Of the time. Builds that take less than this are not worth saving.</summary>
    private const double LittleForBuilds = 0.03;

    /// <summary>More rounds than this gain next to nothing.</summary>
    private const int PlentyOfRounds = 20;

    /// <summary>With fewer rounds, much of the gain is lost.</summary>
    private const int FewestRounds = 5;

    private int ShortestUsualHold => Clamped(HoldFor(Math.Min(UsualForBuilds, MostShareOfBuilds(Slots))));

    /// <summary>
    /// A machine makes one build at a time, and its slots must not use duels up faster than that. It is taken to have
    /// at most as many slots as this one has cores.
    /// </summary>
    public static double MostShareOfBuilds(int slots)
    {
        var slotsOfMachine = Math.Min(slots, Environment.ProcessorCount);
        return Math.Min(MostForBuilds, 1.0 / (1 + slotsOfMachine));
    }

    /// <summary>The budget is then near a whole number of rounds.</summary>
    public int Choose()
    {
        var wanted = Math.Max(PlentyOfRounds, RoundsAt(Clamped(HoldFor(LittleForBuilds))));
        var shortest = ShortestUsualHold;
        var rounds = Math.Floor(Math.Min(wanted, RoundsAt(shortest)));
        return rounds < 1 ? shortest : Clamped(Math.Floor(shortest * RoundsAt(shortest) / rounds));
    }

    /// <summary>Builds take more than their usual share, as far as <see cref="EnoughRounds"/> need it.</summary>
    public int ChooseForEnoughRounds()
    {
        var shortest = Clamped(HoldFor(MostShareOfBuilds(Slots)));
        var hold = Choose();
        while (hold > shortest && RoundsAt(hold) < EnoughRounds)
        {
            hold--;
        }

        return hold;
    }

    public string Note(int hold) =>
        $"a build takes {Costs.BuildSeconds:0.0#} s and a pair about {Costs.PairSeconds:0.0#} s, so each duel is held "
        + $"for {hold} {(hold == 1 ? "pair" : "pairs")}: builds will take about {100 * ShareOfBuilds(hold):0}% of the "
        + $"time, and each parameter gets {Duels(RoundsAt(hold))}";

    /// <summary>Null if the budget gives each parameter enough duels.</summary>
    public string? Warning(int hold)
    {
        var rounds = RoundsAt(hold);
        if (rounds >= FewestRounds)
        {
            return null;
        }

        var pairs = (long)FewestRounds * DuelsPerRound * hold;
        var budget = Budget.Hours is null || Budget.Pairs < pairs
            ? $"--pairs {pairs}"
            : $"--hours {Math.Ceiling(10 * Budget.Hours.Value * FewestRounds / rounds) / 10}";
        var served = (int)(rounds * DuelsPerRound / FewestRounds);
        var fewer = served > 1 ? $", or tune at most {served} parameters" : "";
        var shorter = (int)(hold * rounds / FewestRounds);
        var held = shorter > 0
            ? $", or give --hold {shorter} and spend {100 * ShareOfBuilds(shorter):0}% on builds"
            : "";
        return $"the budget gives each parameter only {Duels(rounds)}, and under {FewestRounds} much of the gain is "
            + $"lost. Give {budget}{fewer}{held}";
    }

    private static string Duels(double count) => $"{count:0.#}" is var text and not "1" ? $"{text} duels" : "1 duel";

    private static int Clamped(double hold) => (int)Math.Clamp(Math.Ceiling(hold), 1, LongestHold);

    private double HoldFor(double shareOfBuilds) =>
        Costs.DuelBuildSeconds * (1 - shareOfBuilds) / (shareOfBuilds * Costs.PairSeconds);

    private double ShareOfBuilds(int hold) => 1 - (Costs.PairSeconds / Costs.PairSecondsAt(hold));

    private double RoundsAt(int hold)
    {
        var playSeconds = Budget.Hours * TimeSpan.SecondsPerHour * Slots * (1 - ShareOfBuilds(hold));
        var pairs = Math.Min(Budget.Pairs ?? double.MaxValue, (playSeconds / Costs.PairSeconds) ?? double.MaxValue);
        return pairs / hold / DuelsPerRound;
    }
}
