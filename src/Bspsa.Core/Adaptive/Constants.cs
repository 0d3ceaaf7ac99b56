namespace Bspsa.Core.Adaptive;

/// <summary>Lengths are in a parameter's unit, usually its range. Losses are in the scale: 160 Elo in chess.</summary>
internal static class Constants
{
    // The unit.
    public const double UnitOverCEnd = 40; // A c_end is usually a twentieth of a sensible range.
    public const double UnitGrowth = 1.25; // Slow enough for a loss to show before the unit outgrows it.
    public const double SweepScale = 1.6; // Even games without draws have 1.4, so above this most pairs are sweeps.

    // Reviews and noise.
    public const double ReviewGrowth = 0.1; // A review says little new until the pairs have grown by a tenth.
    public const double LeastReviews = 25; // Each moves a value by c at most, so a long tune needs late ones too.
    public const double NoiseMemory = 100; // Pairs: enough to measure τ, and few enough to follow it as it falls.
    public const double LeastMisfit = 0.002; // No loss is exactly a cubic, so even a judge with no noise has this τ.

    // Duels.
    public const double Jitter = 0.3; // Of c. Curvature shows in proportion to it, but the bias grows as its square.
    public const double WidestC = 0.22; // Real losses straighten further out, and wider duels did worse in games.
    public const double PlannedSkew = 1.46; // In standard deviations: more than one, as bias stays while noise falls.

    // Priors.
    public const double UsualCurvature = 0.7; // Of real tunes, give or take a factor of seven.
    public const double UsualDistance = 0.07; // From start to optimum, likewise, give or take a factor of four.
    public const double CurvatureSpread = 1.5; // Of ln h: curvatures differ a hundredfold within one tune.
    public const double FarShare = 0.006; // A few optima may be anywhere, even beyond the range.
    public const double UsualSkew = 2.4; // The standard deviation of k/h, until the games show another.

    // Findings. Odds are logarithms, against doing nothing.
    public const double FoundOdds = 1.5; // Coin flips reach these in fewer than one tune in a hundred.
    public const double ClearOdds = 4; // Further pairs will hardly overturn these.
    public const double DeadShare = 0.4; // On the high side, since a move that shows nothing is worth little.
    public const double IdleOdds = -0.8; // Below these, a parameter is more likely dead than not.
    public const double StayingPrice = 0.04; // Of τ/√N, the least that N pairs can measure: too little to notice.
    public const double FlatLoss = 1 / 30.0; // About 5 Elo: less than that over a whole range is not worth tuning.
    public const double Kink = 0.1; // Of c. An optimum at a kink is seen no better than this.
    public const double Bend = 0.15; // Real losses are parabolas out to here, and straight beyond.
}
