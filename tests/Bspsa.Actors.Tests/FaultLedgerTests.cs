using Bspsa.Matches;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tests;

public sealed class FaultLedgerTests
{
    [Theory]
    [InlineData(95, 1.0)]
    [InlineData(70, 0.2)]
    public void Faults_beyond_a_value_are_traced_to_it(double limit, double chance)
    {
        var ledger = Play(new Random(1), (values, random) => values[3] > limit && random.NextDouble() < chance);
        var cluster = Assert.Single(ledger.Clusters());
        Assert.True(cluster is { Parameter: 3, IsHigh: true } && cluster.Least > limit);
        Assert.Equal([cluster], new FaultLedger(ledger.Save()).Clusters());
    }

    [Fact]
    public void Blind_faults_are_seldom_blamed_on_a_parameter()
    {
        var random = new Random(2);
        var blamed = Enumerable.Range(0, 200)
            .Count(_ => Play(random, (_, _) => random.Next(30) == 0).Clusters() is not []);
        Assert.InRange(blamed, 0, 8);
    }

    [Fact]
    public void The_first_forfeit_of_a_kind_replaces_a_replay_and_stays()
    {
        var ledger = new FaultLedger(new FaultHistory());
        ledger.Keep(
            Enumerable.Range(0, 4).Select(ticket => FaultReport.Of(
                new Fault(FaultKind.Hang, Sides.Plus, "a\u001Bb"), ticket, ticket is 1 or 2, withText: true)));
        Assert.Equal((1, "ab"), (Assert.Single(ledger.Firsts).Ticket, ledger.Firsts[0].Printable));
    }

    private static FaultLedger Play(Random random, Func<double[], Random, bool> fails)
    {
        var ledger = new FaultLedger(new FaultHistory());
        double[] Draw() => [.. Enumerable.Range(0, 10).Select(_ => (double)random.Next(101))];
        for (var pair = 0; pair < 300; pair++)
        {
            var (plus, minus) = (Draw(), Draw());
            var sides = (fails(plus, random) ? Sides.Plus : 0) | (fails(minus, random) ? Sides.Minus : 0);
            ledger.Tally(plus, minus, [new FaultReport { Side = (int)sides }]);
        }

        return ledger;
    }
}
