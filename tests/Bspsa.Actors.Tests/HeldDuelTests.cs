using Bspsa.Actors.Tuning;
using Bspsa.Planning.Requests;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tests;

/// <summary>Duels of three pairs, in a budget of ten.</summary>
public sealed class HeldDuelTests
{
    private readonly TuneState _tune = new(TuneCreated.Of(
        new TuneSpec(Samples.Spec(10)) { Optimiser = new OptimiserSpec { Method = "spsa", PairsPerDuel = 3 } },
        Samples.Id));

    [Fact]
    public void A_worker_keeps_to_its_own_duels_until_no_new_one_is_left()
    {
        var leases = new Leases(_tune);
        List<long> Ask(string worker, int slots, params long[] held)
        {
            leases.Renew(worker, slots, held);
            return [.. Enumerable.Range(0, slots).Select(_ => leases.Issue(worker)).OfType<long>()];
        }

        Assert.Equal([1], Ask("a", slots: 1));
        Assert.Equal([4, 5], Ask("b", slots: 2));
        Assert.Equal([2, 3, 7], Ask("a", slots: 4, 1));
        leases.Forget("b");
        Assert.Equal([4, 5, 6, 10, 8], Ask("c", slots: 5));
    }

    [Fact]
    public void A_duel_keeps_its_values_as_the_posterior_moves_and_after_a_restart()
    {
        var duels = new DrawnDuels(_tune);
        var first = duels.For(1);
        var second = duels.For(4);
        TuneState.After(_tune, ResultOf(first, ticket: 1));
        TuneState.After(_tune, ResultOf(first, ticket: 2));
        Assert.Equal(second, duels.For(5));
        Assert.NotEqual(second, new DrawnDuels(_tune).For(5));

        TuneState.After(_tune, ResultOf(second, ticket: 5));
        var restarted = new DrawnDuels(new TuneState(_tune.ToSnapshot()));
        Assert.Equal((first, second), (restarted.For(3), restarted.For(4)));

        TuneState.After(_tune, ResultOf(first, ticket: 3));
        Assert.Equal(5, Assert.Single(_tune.ToSnapshot().BegunDuels).Ticket);
    }

    [Theory]
    [InlineData(6, 36, 20_000, 11, false)]
    [InlineData(6, 10, 20_000, 19, false)]
    [InlineData(6, 10, 3000, 7, false)]
    [InlineData(6, 10, 1000, 9, true)]
    [InlineData(6, 0.1, 20_000, 680, true)]
    [InlineData(0.2, 36, 20_000, 1, false)]
    public void The_hold_keeps_builds_under_a_fifth_of_the_time_and_a_short_budget_is_named(
        double build, double pair, long pairs, int hold, bool isShort)
    {
        var choice = new HoldChoice(new DuelCosts(build, pair), Slots: 2, DuelsPerRound: 52, new Budget(pairs));

        Assert.Equal(hold, choice.Choose());
        Assert.InRange(2 * build / ((2 * build) + (hold * pair)), 0, 0.2);
        Assert.Equal(isShort, choice.Warning(hold)?.Contains($"Give --pairs {5 * 52 * hold}") == true);
    }

    private static PairPlayed ResultOf(Ticket values, long ticket) =>
        new() { Ticket = ticket, Plus = values.Plus, Minus = values.Minus, Kind = values.Kind, W = 2 };
}
