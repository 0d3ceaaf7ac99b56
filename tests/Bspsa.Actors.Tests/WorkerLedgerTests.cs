using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tests;

public sealed class WorkerLedgerTests
{
    private static readonly double[] Usual = [-2, -1, -1, -1, 0, 0, 0, 0, 1, 1, 1, 2];

    [Fact]
    public void A_machine_that_only_draws_or_keeps_failing_stands_out_alone()
    {
        var random = new Random(1);
        var ledger = new WorkerLedger(new WorkerHistory());
        foreach (var machine in Enumerable.Range(0, 4000).Select(pair => pair % 20))
        {
            ledger.Tally(new PairPlayed
            {
                Worker = $"{machine}",
                W = machine == 3 ? 0 : random.GetItems(Usual, 1)[0],
                Faults = random.Next(machine == 7 ? 5 : 200) == 0 ? new FaultCounts { Crashes = 1 } : null,
            });
        }

        var machines = new WorkerLedger(ledger.Save()).Contributors();
        Assert.Equal(["3"], machines.Where(machine => machine.HasOddResults).Select(machine => machine.Name));
        Assert.Equal(["7"], machines.Where(machine => machine.HasManyFaults).Select(machine => machine.Name));
    }

    [Fact]
    public void Sound_machines_do_not_stand_out_when_results_narrow_over_a_tune()
    {
        var random = new Random(2);
        var ledger = new WorkerLedger(new WorkerHistory());
        for (var pair = 0; pair < 40_000; pair++)
        {
            // Each machine is there for only a part of the tune.
            var w = random.Next(60_000) < pair ? 0 : random.GetItems(Usual, 1)[0];
            ledger.Tally(new PairPlayed { W = w, Worker = $"{(pair / 4000) + random.Next(3)}" });
        }

        Assert.DoesNotContain(ledger.Contributors(), machine => machine.HasOddResults || machine.HasManyFaults);
    }

    [Fact]
    public void A_machine_does_not_stand_out_from_its_own_past_when_a_tune_settles_at_once()
    {
        var ledger = new WorkerLedger(new WorkerHistory());
        ledger.Tally(new PairPlayed { W = 2, Worker = "brief" });
        for (var pair = 0; pair < 400; pair++)
        {
            ledger.Tally(new PairPlayed { W = pair < 100 ? 2 : 0, Worker = "steady" });
        }

        Assert.DoesNotContain(ledger.Contributors(), machine => machine.HasOddResults);
    }
}
