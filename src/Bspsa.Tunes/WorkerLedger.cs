using Bspsa.Core.Statistics;
using Bspsa.Protocol;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Bspsa.Tunes;

/// <summary>One machine's pairs. <c>Residual</c> is how odd its results are, in standard deviations.</summary>
internal sealed record Contributor(
    string Name, long[] Pentanomial, long FaultyPairs, double Residual, bool HasOddResults, bool HasManyFaults);

/// <summary>Finds the machines whose results or faults stand out from the others'.</summary>
internal sealed class WorkerLedger(WorkerHistory history)
{
    private const int Results = Pentanomial.Bins;

    /// <summary>The spread of results changes as a tune goes on, so machines are compared within batches.</summary>
    private const int BatchPairs = 50;

    /// <summary>The chance of flagging some sound machine, at any one look.</summary>
    private const double FalseAlarm = 0.001;

    /// <summary>χ² a pair. Machines are never quite alike, and enough pairs would show the least difference.</summary>
    private const double LeastEffect = 0.02;

    /// <summary>χ² is unreliable for a result that is expected more rarely.</summary>
    private const double LeastExpected = 5;

    /// <summary>It keeps a residual finite.</summary>
    private const double LeastChance = 1e-15;

    public WorkerHistory Save() => history.Clone();

    public void Tally(PairPlayed pair)
    {
        if (pair.Worker == "")
        {
            return;
        }

        if (!history.Workers.TryGetValue(pair.Worker, out var tally))
        {
            tally = new WorkerTally
            {
                Results = { new long[Results] },
                Expected = { new double[Results] },
            };
            history.Workers[pair.Worker] = tally;
        }

        if (history.Pairs == 0)
        {
            history.Batch.AddRange(new long[Results]);
        }

        if (pair.Faults is not null)
        {
            tally.FaultyPairs++;
        }

        var result = Pentanomial.BinOf(pair.W);
        tally.Results[result]++;
        tally.PairsInBatch++;
        history.Batch[result]++;
        history.Pairs++;
        if (history.Pairs % BatchPairs == 0)
        {
            CloseBatch();
        }
    }

    public IReadOnlyList<Contributor> Contributors()
    {
        var machines = history.Workers
            .OrderBy(worker => worker.Key, StringComparer.Ordinal)
            .Select(worker => Test(worker.Key, worker.Value))
            .ToList();
        var limit = FalseAlarm / machines.Count;
        var allFaults = machines.Sum(machine => machine.Tally.FaultyPairs);

        // One odd machine moves what is expected of all, so the others then seem a little odd too.
        var worst = machines.Where(machine => machine.Chance < limit).Max(machine => (double?)machine.Effect) ?? 0;
        var oddEffect = Math.Max(LeastEffect, worst / 2);
        return machines.ConvertAll(machine => new Contributor(
            machine.Name,
            [.. machine.Tally.Results],
            machine.Tally.FaultyPairs,
            Residual: Math.Abs(Normal.InvCDF(0, 1, Math.Max(machine.Chance, LeastChance) / 2)),
            HasOddResults: machines.Count > 1 && machine.Chance < limit && machine.Effect >= oddEffect,
            HasManyFaults: ChanceOfSoManyFaults(machine.Tally, allFaults) < limit));
    }

    private void CloseBatch()
    {
        foreach (var tally in history.Workers.Values.Where(tally => tally.PairsInBatch > 0))
        {
            var expected = Expected(tally);
            tally.Expected.Clear();
            tally.Expected.AddRange(expected);
            tally.PairsInBatch = 0;
        }

        history.Batch.Clear();
        history.Batch.AddRange(new long[Results]);
    }

    private double[] Expected(WorkerTally tally)
    {
        var share = (double)tally.PairsInBatch / Math.Max(1, history.Batch.Sum());
        return [.. tally.Expected.Zip(history.Batch, (earlier, count) => earlier + (share * count))];
    }

    /// <summary>Pearson's χ² test.</summary>
    private TestedMachine Test(string name, WorkerTally tally)
    {
        var chiSquared = tally.Results.Zip(Expected(tally))
            .Sum(count => Math.Pow(count.First - count.Second, 2) / Math.Max(count.Second, LeastExpected));
        var chance = SpecialFunctions.GammaUpperRegularized((Results - 1) / 2.0, chiSquared / 2);
        return new TestedMachine(name, tally, chance, Effect: chiSquared / tally.Results.Sum());
    }

    /// <summary>If each faulty pair were as likely as any other to have been this machine's.</summary>
    private double ChanceOfSoManyFaults(WorkerTally tally, long allFaults)
    {
        if (tally.FaultyPairs == 0)
        {
            return 1;
        }

        var shareOfPairs = (double)tally.Results.Sum() / history.Pairs;
        return 1 - Binomial.CDF(shareOfPairs, (int)allFaults, tally.FaultyPairs - 1);
    }

    /// <summary><c>Chance</c> is that of results so odd, were the machine like the others.</summary>
    private sealed record TestedMachine(string Name, WorkerTally Tally, double Chance, double Effect);
}
