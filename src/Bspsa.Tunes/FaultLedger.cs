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

/// <summary>A tune's first fault of each kind, and which values its faults came with.</summary>
internal sealed class FaultLedger(FaultHistory history)
{
    /// <summary>The chance of blaming some parameter for faults that no value causes.</summary>
    private const double FalseAlarm = 0.02;

    private static readonly bool[] Ends = [false, true];

    public IReadOnlyList<FaultReport> Firsts => [.. history.Firsts];

    public FaultHistory Save() => history.Clone();

    /// <summary>A forfeit's report takes the place of one about a pair that was only replayed.</summary>
    public void Keep(IEnumerable<FaultReport> reports)
    {
        foreach (var report in reports.Where(report => report.Text.Length > 0))
        {
            var kept = history.Firsts.FirstOrDefault(first => first.Kind == report.Kind);
            if (kept is null || (report.IsForfeit && !kept.IsForfeit && history.Firsts.Remove(kept)))
            {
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

        TallySide(plus, minus, failed.HasFlag(Sides.Plus), failed == Sides.Plus);
        TallySide(minus, plus, failed.HasFlag(Sides.Minus), failed == Sides.Minus);
    }

    public IReadOnlyList<FaultCluster> Clusters() => history.FailedSides < 2 ? [] :
    [
        .. from entry in history.Tallies.Index()
           from isHigh in Ends
           where Chance(entry.Item, isHigh) * 2 * history.Tallies.Count < FalseAlarm
           select new FaultCluster(entry.Index, isHigh, entry.Item.LeastFailed, entry.Item.MostFailed),
    ];

    private void TallySide(double[] values, double[] others, bool hasFailed, bool hasFailedAlone)
    {
        history.FailedSides += hasFailed ? 1 : 0;
        history.SoundSides += hasFailed ? 0 : 1;
        for (var i = 0; i < values.Length; i++)
        {
            var (tally, value) = (history.Tallies[i], values[i]);
            if (hasFailed)
            {
                tally.LeastFailed = Math.Min(tally.LeastFailed, value);
                tally.MostFailed = Math.Max(tally.MostFailed, value);
                tally.Higher += hasFailedAlone && value > others[i] ? 1 : 0;
                tally.Lower += hasFailedAlone && value < others[i] ? 1 : 0;
            }
            else
            {
                tally.LeastSound = Math.Min(tally.LeastSound, value);
                tally.MostSound = Math.Max(tally.MostSound, value);
            }
        }
    }

    /// <summary>
    /// That blind faults would lean so far to one end: by a sign test, or by all lying beyond every sound value.
    /// </summary>
    private double Chance(FaultTally tally, bool isHigh)
    {
        var (pairs, against) = ((int)(tally.Higher + tally.Lower), isHigh ? tally.Lower : tally.Higher);
        var isBeyond = isHigh ? tally.LeastFailed > tally.MostSound : tally.MostFailed < tally.LeastSound;
        var sides = (int)(history.FailedSides + history.SoundSides);
        return Math.Min(
            Binomial.CDF(0.5, pairs, against),
            isBeyond ? Math.Exp(-SpecialFunctions.BinomialLn(sides, (int)history.FailedSides)) : 1);
    }
}
