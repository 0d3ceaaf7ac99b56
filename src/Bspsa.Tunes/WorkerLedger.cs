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
    private const int Results = 5;

    /// <summary>The spread of results changes as a tune goes on, so machines are compared within batches.</summary>
    private const int BatchPairs = 50;

    /// <summary>The chance of flagging some sound machine, at any one look.</summary>
    private const double FalseAlarm = 0.001;

    /// <summary>χ² a pair. Machines are never quite alike, and enough pairs would show the least difference.</summary>
    private const double LeastEffect = 0.02;

    /// <summary>χ² is unreliable for a result that is expected more rarely.</summary>
    private const double LeastExpected = 5;

    public WorkerHistory Save() => history.Clone();

    public void Tally(PairPlayed pair)
    {
        if (pair.Worker == "")
        {
            return;
        }

        if (!history.Workers.TryGetValue(pair.Worker, out var tally))
        {
            history.Workers[pair.Worker] = tally = new WorkerTally
            {
                Results = { new long[Results] },
                Expected = { new double[Results] },
            };
        }

        if (history.Pairs++ == 0)
        {
            history.Batch.AddRange(new long[Results]);
        }

        var result = Array.IndexOf(default(Pentanomial).Add(pair.W).ToArray(), 1);
        tally.Results[result]++;
        tally.FaultyPairs += pair.Faults is null ? 0 : 1;
        tally.PairsInBatch++;
        history.Batch[result]++;
        if (history.Pairs % BatchPairs == 0)
        {
            CloseBatch();
        }
    }

    public IReadOnlyList<Contributor> Contributors()
    {
        var tests = history.Workers.OrderBy(worker => worker.Key, StringComparer.Ordinal)
            .Select(worker => (Name: worker.Key, Tally: worker.Value, Fit: Fit(worker.Value))).ToList();
        var (limit, faults) = (FalseAlarm / tests.Count, tests.Sum(test => test.Tally.FaultyPairs));

        // One odd machine moves what is expected of all, so the others then seem a little odd too.
        var worst = tests.Where(test => test.Fit.Chance < limit).Select(test => test.Fit.Effect).Append(0).Max();
        return tests.ConvertAll(test => new Contributor(
            test.Name,
            [.. test.Tally.Results],
            test.Tally.FaultyPairs,
            Math.Abs(Normal.InvCDF(0, 1, Math.Max(test.Fit.Chance, 1e-15) / 2)),
            tests.Count > 1 && test.Fit.Chance < limit && test.Fit.Effect >= Math.Max(LeastEffect, worst / 2),
            ChanceOfSoManyFaults(test.Tally, faults) < limit));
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
    private (double Chance, double Effect) Fit(WorkerTally tally)
    {
        var chiSquared = tally.Results.Zip(Expected(tally))
            .Sum(count => Math.Pow(count.First - count.Second, 2) / Math.Max(count.Second, LeastExpected));
        var chance = SpecialFunctions.GammaUpperRegularized((Results - 1) / 2.0, chiSquared / 2);
        return (chance, chiSquared / tally.Results.Sum());
    }

    /// <summary>If each faulty pair were as likely as any other to have been this machine's.</summary>
    private double ChanceOfSoManyFaults(WorkerTally tally, long allFaults) => tally.FaultyPairs == 0 ? 1
        : 1 - Binomial.CDF((double)tally.Results.Sum() / history.Pairs, (int)allFaults, tally.FaultyPairs - 1);
}
