namespace Bspsa.Core.Statistics;

/// <summary>How many pairs ended in each of w = −2, −1, 0, 1 and 2.</summary>
internal readonly record struct Pentanomial(long LossLoss, long LossDraw, long Even, long DrawWin, long WinWin)
{
    public long Pairs => LossLoss + LossDraw + Even + DrawWin + WinWin;

    /// <summary>Counts a result in the nearest bin.</summary>
    public Pentanomial Add(double w) => w switch
    {
        <= -1.5 => this with { LossLoss = LossLoss + 1 },
        <= -0.5 => this with { LossDraw = LossDraw + 1 },
        >= 1.5 => this with { WinWin = WinWin + 1 },
        >= 0.5 => this with { DrawWin = DrawWin + 1 },
        _ => this with { Even = Even + 1 },
    };

    public long[] ToArray() => [LossLoss, LossDraw, Even, DrawWin, WinWin];
}
