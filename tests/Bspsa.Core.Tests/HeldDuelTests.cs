using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Simulation;

namespace Bspsa.Core.Tests;

/// <summary>Duels that are held for many pairs, as they are when each side is a build of its own.</summary>
public sealed class HeldDuelTests
{
    private const int Hold = 10;

    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_tickets_of_a_duel_have_the_same_values_and_the_next_duel_has_others(Method method)
    {
        var optimiser = Optimisers.Create(Settings(12, method));

        var sides = Enumerable.Range(1, Hold + 1).Select(ticket => Plus(optimiser, ticket, 12)).ToList();

        Assert.All(sides[..Hold], side => Assert.Equal(sides[0], side));
        Assert.NotEqual(sides[0], sides[Hold]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(33)]
    public void Over_a_round_every_two_parameters_agree_in_sign_as_often_as_not(int count)
    {
        var settings = Settings(count, Method.Spsa);
        var optimiser = Optimisers.Create(settings);
        int duels = new DuelSchedule(settings).DuelsPerRound;

        var round = Enumerable.Range(1, duels).Select(duel => Plus(optimiser, duel * Hold, count)).ToList();

        var agreements = from first in Enumerable.Range(0, count)
                         from second in Enumerable.Range(0, first)
                         select round.Count(plus => plus[first] > 100 == plus[second] > 100);
        Assert.All(agreements, agreed => Assert.Equal(duels / 2, agreed));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_gains_with_held_duels(Method method)
    {
        var result = Tunes.Simulate(new("few", method) { Runs = 8, DuelsPerParameter = 17 });

        Assert.InRange(result.GainMean, result.StartLoss / 2, result.StartLoss);
    }

    [Fact]
    public void Five_duels_a_parameter_keep_most_of_the_gain_and_the_intervals_hold()
    {
        var settings = new SimulationSettings("handset", Method.Adaptive) { Runs = 4 };

        var held = Tunes.Simulate(settings with { DuelsPerParameter = 5 });

        Assert.InRange(held.GainMean, 0.85 * Tunes.Simulate(settings).GainMean, held.StartLoss);
        Assert.InRange(held.OptimumCoverage!.Value, 0.9, 1);
    }

    [Fact]
    public void Five_duels_a_parameter_keep_most_of_the_gain_where_parameters_are_coupled()
    {
        var held = Tunes.Simulate(new("ridges", Method.Adaptive) { Runs = 8, DuelsPerParameter = 5 });

        Assert.InRange(held.GainMean, 0.8 * held.StartLoss, held.StartLoss);
    }

    [Fact]
    public void The_pairs_of_a_round_may_come_in_any_order()
    {
        var settings = Settings(7, Method.Adaptive);
        var inOrder = Optimisers.Create(settings);
        var reversed = Optimisers.Create(settings);
        var tickets = Enumerable.Range(1, (int)new DuelSchedule(settings).PairsPerRound).ToList();
        var proposer = Optimisers.Create(settings);
        void Play(IOptimiser optimiser, int ticket)
        {
            var plus = new double[7];
            var minus = new double[7];
            var kind = proposer.Propose(ticket, plus, minus);
            optimiser.Observe(ticket, kind, plus, minus, Math.Sign(plus[0] - minus[0]) + (ticket % 3) - 1);
        }

        tickets.ForEach(ticket => Play(inOrder, ticket));
        tickets.Reverse();
        tickets.ForEach(ticket => Play(reversed, ticket));

        double value = inOrder.Report().Parameters[0].Value;
        Assert.InRange(value, 101, 200);
        Assert.Equal(value, reversed.Report().Parameters[0].Value, 1e-6);
    }

    private static OptimiserSettings Settings(int count, Method method)
    {
        Parameter[] parameters = [.. Enumerable.Range(0, count).Select(i => new Parameter($"p{i}", 100, 0, 200))];
        return new OptimiserSettings(parameters, method, Pairs: 10_000, Seed: 1) { PairsPerDuel = Hold };
    }

    private static double[] Plus(IOptimiser optimiser, long ticket, int count)
    {
        var plus = new double[count];
        optimiser.Propose(ticket, plus, new double[count]);
        return plus;
    }
}
