namespace Bspsa.Core.Statistics;

/// <summary>How many pairs ended in each of w = −2, −1, 0, 1 and 2.</summary>
internal readonly record struct Pentanomial(long LossLoss, long LossDraw, long Even, long DrawWin, long WinWin)
{
    public const int Bins = 5;

    public long Pairs => LossLoss + LossDraw + Even + DrawWin + WinWin;

    /// <summary>From the order of <see cref="ToArray"/>.</summary>
    public static Pentanomial Of(IReadOnlyList<long> counts) =>
        new(counts[0], counts[1], counts[2], counts[3], counts[4]);

    /// <summary>The place in <see cref="ToArray"/> of the bin that is nearest to a result.</summary>
    public static int BinOf(double w) => w switch
    {
        <= -1.5 => 0,
        <= -0.5 => 1,
        >= 1.5 => 4,
        >= 0.5 => 3,
        _ => 2,
    };

    /// <summary>Counts a result in the nearest bin.</summary>
    public Pentanomial Add(double w) => BinOf(w) switch
    {
        0 => this with { LossLoss = LossLoss + 1 },
        1 => this with { LossDraw = LossDraw + 1 },
        2 => this with { Even = Even + 1 },
        3 => this with { DrawWin = DrawWin + 1 },
        _ => this with { WinWin = WinWin + 1 },
    };

    public long[] ToArray() => [LossLoss, LossDraw, Even, DrawWin, WinWin];
}
