using Bspsa.Matches;
using Bspsa.Protocol;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Bspsa.Tunes;

/// <summary>Faults that come at one end of a parameter's range, where it had values from Least to Most.</summary>
internal sealed record FaultCluster(int Parameter, bool IsHigh, double Least, double Most)
{
    public string Describe(TuneSpec spec)
    {
        var option = spec.Parameters[Parameter].ToOption();
        var values = Least == Most ? option.Text(Least) : $"{option.Text(Least)} to {option.Text(Most)}";
        return $"faults cluster at the {(IsHigh ? "high" : "low")} end of '{option.Name}' ({values}); "
            + "mend the engine there, or narrow the range";
    }
}

/// <summary>The games that each side has lost by a fault. In a test, the plus side is the new engine.</summary>
internal readonly record struct Forfeits(long Plus, long Minus)
{
    // They matter from one game in so many, if there are enough to be more than chance.
    private const int MostGamesForOne = 100;
    private const int Fewest = 4;

    public static bool AreFrequent(long count, long games) => count >= Fewest && count * MostGamesForOne >= games;
}

/// <summary>A tune's first fault of each kind, and which values its faults came with.</summary>
internal sealed class FaultLedger(FaultHistory history)
{
    /// <summary>The chance of blaming some parameter for faults that no value causes.</summary>
    private const double FalseAlarm = 0.02;

    /// <summary>One failure shows no pattern.</summary>
    private const int LeastFailedSides = 2;

    private static readonly bool[] Ends = [false, true];

    public IReadOnlyList<FaultReport> Firsts => [.. history.Firsts];

    public Forfeits Forfeits => new(history.PlusForfeits, history.MinusForfeits);

    public FaultHistory Save() => history.Clone();

    public void CountForfeits(IEnumerable<FaultReport> reports)
    {
        var sides = reports.Where(report => report.IsForfeit).Select(report => (Sides)report.Side).ToList();
        history.PlusForfeits += sides.Count(side => side == Sides.Plus);
        history.MinusForfeits += sides.Count(side => side == Sides.Minus);
    }

    /// <summary>A forfeit's report takes the place of one about a pair that was only replayed.</summary>
    public void Keep(IEnumerable<FaultReport> reports)
    {
        foreach (var report in reports.Where(report => report.Text.Length > 0))
        {
            var kept = history.Firsts.FirstOrDefault(first => first.Kind == report.Kind);
            if (kept is null)
            {
                history.Firsts.Add(report);
            }
            else if (report.IsForfeit && !kept.IsForfeit)
            {
                history.Firsts.Remove(kept);
                history.Firsts.Add(report);
            }
        }
    }

    public void Tally(double[] plus, double[] minus, IEnumerable<FaultReport> reports)
    {
        var failed = reports.Aggregate(Sides.None, (sides, report) => sides | (Sides)report.Side);
        while (history.Tallies.Count < plus.Length)
        {
            history.Tallies.Add(new FaultTally
            {
                LeastFailed = double.PositiveInfinity,
                MostFailed = double.NegativeInfinity,
                LeastSound = double.PositiveInfinity,
                MostSound = double.NegativeInfinity,
            });
        }

        TallySide(plus, failed.HasFlag(Sides.Plus));
        TallySide(minus, failed.HasFlag(Sides.Minus));
        if (failed == Sides.Plus)
        {
            TallyLoneFailure(plus, minus);
        }
        else if (failed == Sides.Minus)
        {
            TallyLoneFailure(minus, plus);
        }
    }

    public IReadOnlyList<FaultCluster> Clusters()
    {
        if (history.FailedSides < LeastFailedSides)
        {
            return [];
        }

        List<FaultCluster> clusters = [];
        foreach (var (parameter, tally) in history.Tallies.Index())
        {
            foreach (var isHigh in Ends)
            {
                // Each end of each parameter is one more chance of a false alarm.
                if (Chance(tally, isHigh) * Ends.Length * history.Tallies.Count < FalseAlarm)
                {
                    clusters.Add(new FaultCluster(parameter, isHigh, tally.LeastFailed, tally.MostFailed));
                }
            }
        }

        return clusters;
    }

    private void TallySide(double[] values, bool hasFailed)
    {
        if (hasFailed)
        {
            history.FailedSides++;
        }
        else
        {
            history.SoundSides++;
        }

        for (var i = 0; i < values.Length; i++)
        {
            var tally = history.Tallies[i];
            if (hasFailed)
            {
                tally.LeastFailed = Math.Min(tally.LeastFailed, values[i]);
                tally.MostFailed = Math.Max(tally.MostFailed, values[i]);
            }
            else
            {
                tally.LeastSound = Math.Min(tally.LeastSound, values[i]);
                tally.MostSound = Math.Max(tally.MostSound, values[i]);
            }
        }
    }

    private void TallyLoneFailure(double[] failed, double[] sound)
    {
        for (var i = 0; i < failed.Length; i++)
        {
            if (failed[i] > sound[i])
            {
                history.Tallies[i].Higher++;
            }
            else if (failed[i] < sound[i])
            {
                history.Tallies[i].Lower++;
            }
        }
    }

    /// <summary>
    /// That blind faults would lean so far to one end: by a sign test, or by all lying beyond every sound value.
    /// </summary>
    private double Chance(FaultTally tally, bool isHigh)
    {
        var pairs = (int)(tally.Higher + tally.Lower);
        var against = isHigh ? tally.Lower : tally.Higher;
        var ofSigns = Binomial.CDF(p: 0.5, pairs, against);

        var isBeyond = isHigh ? tally.LeastFailed > tally.MostSound : tally.MostFailed < tally.LeastSound;
        if (!isBeyond)
        {
            return ofSigns;
        }

        var sides = (int)(history.FailedSides + history.SoundSides);
        var ofOrder = Math.Exp(-SpecialFunctions.BinomialLn(sides, (int)history.FailedSides));
        return Math.Min(ofSigns, ofOrder);
    }
}
