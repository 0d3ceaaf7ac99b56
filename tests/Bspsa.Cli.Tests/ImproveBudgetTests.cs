using Bspsa.Matches.Games;
using Bspsa.Planning.Improving;
using Bspsa.Planning.Requests;
using Bspsa.Planning.SourceNumbers;

namespace Bspsa.Cli.Tests;

[Trait("Speed", "Quick")]
public sealed class ImproveBudgetTests
{
    [Theory]
    [InlineData(8, 16, "8+0.08")]
    [InlineData(8, 4, "8+0.08")]
    [InlineData(8, 2, "4+0.04")]
    [InlineData(2, 2, "1+0.01")]
    [InlineData(0.1, 1, "1+0.01")]
    public void The_test_has_the_usual_clock_unless_the_hours_are_too_few(double hours, int slots, string clock) =>
        Assert.Equal(clock, Of(hours, slots).ChooseTestLimit().Text);

    [Theory]
    [InlineData(1000, "8+0.08", "8+0.08")]
    [InlineData(8, "8+0.08", "3.2+0.032")]
    [InlineData(0.01, "8+0.08", "3.2+0.032")]
    [InlineData(2, "0.5+0.005", "0.4+0.004")]
    [InlineData(0.1, "0.2+0.002", "0.2+0.002")]
    public void The_tunes_clock_is_never_under_a_third_of_the_tests(double hours, string test, string tuning)
    {
        var limit = new SearchLimit(TimeControl.Parse(test));
        var costs = new DuelCosts(BuildSeconds: 0, DuelCosts.OnClock(limit)!.Value);

        Assert.Equal(tuning, Of(hours, slots: 2).ChooseTuningLimit(limit, costs, parameters: 30).Text);
    }

    [Theory]
    [InlineData(0.4, true)]
    [InlineData(1.2, false)]
    [InlineData(2.1, false)]
    public void Pairs_far_quicker_than_their_clock_allows_show_that_it_is_unused(double pairSeconds, bool isUnused)
    {
        var limit = new SearchLimit(TimeControl.Parse("0.4+0.004"));

        Assert.Equal(isUnused, ImproveBudget.LeavesClockUnused(limit, pairSeconds));
    }

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(10, 20, 3)]
    public void A_pair_bears_its_share_of_the_two_builds_of_its_duel(double buildSeconds, int hold, double seconds) =>
        Assert.Equal(seconds, new DuelCosts(buildSeconds, PairSeconds: 2).PairSecondsAt(hold));

    [Fact]
    public void Fewer_hours_or_slower_builds_serve_fewer_parameters()
    {
        var cheap = new DuelCosts(BuildSeconds: 1, PairSeconds: 2);

        Assert.Equal(76, Of(2, slots: 2).Served(cheap));
        Assert.Equal(38, Of(1, slots: 2).Served(cheap));
        Assert.Equal(23, Of(2, slots: 2).Served(cheap with { BuildSeconds = 8.7 }));
        Assert.Equal(3, Of(0.01, slots: 2).Served(cheap));
    }

    [Theory]
    [InlineData(1, 2, 0.16)]
    [InlineData(3, 2, 0.3)]
    [InlineData(6, 2, 0.34)]
    [InlineData(9, 2, 0.34)]
    [InlineData(30, 2, 0.34)]
    [InlineData(9, 32, 0.34)]
    public void Each_parameter_that_is_served_has_enough_duels(double buildSeconds, int slots, double mostForBuilds)
    {
        const int SpareDuels = 4;
        const double RoundingOfHold = 0.95;
        var costs = new DuelCosts(buildSeconds, PairSeconds: 2);
        var budget = Of(2, slots);
        var duelsPerRound = budget.Served(costs) + SpareDuels;
        var hours = new Budget(Pairs: null, Hours: budget.TuningSeconds / TimeSpan.SecondsPerHour);

        var hold = new HoldChoice(costs, slots, duelsPerRound, hours).ChooseForEnoughRounds();

        var duelSeconds = costs.DuelBuildSeconds + (hold * costs.PairSeconds);
        var rounds = budget.TuningSeconds * slots / duelSeconds / duelsPerRound;
        Assert.True(rounds >= RoundingOfHold * HoldChoice.EnoughRounds, $"{rounds} rounds");
        Assert.InRange(costs.DuelBuildSeconds / duelSeconds, 0, mostForBuilds);
    }

    private static ImproveBudget Of(double hours, int slots) => new(hours * TimeSpan.SecondsPerHour, slots);
}
