using Bspsa.Core.Experiments;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// The numbers that steer the adaptive method. docs/method.md has the formulas that they stand in. Losses are in units
/// of the scale, which is τ in chess: about 110 Elo. A change to any but those of the findings needs a new
/// <see cref="Edition"/>, since stored tunes are replayed.
/// </summary>
internal static class Constants
{
    // Reviews. One costs as much as hundreds of pairs, and says little new until the pairs have grown by a fifth.
    public const double Growth = 0.2;
    public const int LeastReviewGap = 10;

    // A result that the model all but knew in advance still counts for this much, in case the model is wrong.
    public const double LeastSlope = 0.1;

    // τ. A batch that clearly differs has this weight, so that τ follows a judge whose noise falls with the loss.
    public const double NewShare = 0.6;

    // A loss does not grow as the noise falls, so neither the scale nor τ may fall far below the most that τ has been.
    public const double LeastScaleOverLargest = 0.5;
    public const double LeastTauOverLargest = 0.002;

    // Far below any real noise, and high enough for its powers not to vanish.
    public const double LeastFractionalTau = 1e-40;

    // The first duel is this share of the range either side of the start, unless c_end is given.
    public const double FirstC = 0.1;

    // The unit. A c_end is usually a twentieth of a sensible range.
    public const double UnitOverCEnd = 20;

    // It grows while a gentle parameter shows nothing, and shrinks when the amplitude or the skew is extreme, so that
    // the truth stays among the hypotheses.
    public const double UnitGrowth = 1.15;
    public const double SomeSignificance = 2;
    public const double Gentle = 0.05;
    public const double Steep = 0.4;
    public const double Lopsided = 9;

    // The priors. Before any game, a parameter is expected to lose this much a quarter of a unit from its optimum,
    // and to start this many units from it.
    public const double UsualAmplitude = 0.05;
    public const double UsualWidth = 0.16;

    // Within one tune, in natural logarithms: curvatures differ a hundredfold, and distances far less.
    public const double AmplitudeSd = 1.5;
    public const double WidthSd = 0.35;

    // Among parameters of one kind, such as a network's weights, curvatures differ less.
    public const double AlikeAmplitudeSd = 0.8;

    // How much a guess prefers its kind of shape.
    public const double Favour = 20;

    // The blend of guesses counts as this many parameters, so that a few cannot set the prior for themselves.
    public const double SizeGuessVotes = 40;

    // The misfit of any shape, as a share of the loss, is large at a cliff. It is half of that at this loss.
    public const double FarMisfit = 0.7;
    public const double FarLoss = 4;

    // An integer with few values may be a choice among unrelated things: each step has this over the range squared.
    public const double StepMisfit = 0.15;

    // Duels. A new point this near a knot, as a share of its distance from the best value, would add little.
    public const double KnotReach = 0.15;

    // The trust region: how far past the latest duels the next may go, as a share of their span.
    public const double Stride = 1.5;

    // They are planned for at least this many pairs, or a short tune would play only the widest.
    public const double LeastHorizon = 200;

    // They aim at the loss this many spreads either side of the best value, where the optimum is likeliest.
    public const double TargetReach = 0.9;

    // A calibration's aim at the loss out to where it is this large, since curvature shows best far out.
    public const double RimLoss = 1;

    // An uncertain result is noise to the other parameters.
    public const double NoisePrice = 0.25;

    // Duels that are off centre on the whole shift the optimum of a parameter whose coupling is not yet found.
    public const double OffsetPrice = 0.15;

    // Masking. Where it is found, a weakened side is charged this over K. The signal is largest at half of it, but
    // narrower duels also have less bias.
    public const double MaskingPrice = 4;

    // Losses are taken to add up until the probes show otherwise, since narrow early duels miss a far basin.
    public const double AdditiveOdds = 40;

    // Probes begin once the duels have a size, as this share of the pairs, and thin out so that this many more are
    // played each time that the pairs grow by e: 7% of 1,500 pairs, and 0.5% of 55,000.
    public const int FirstProbe = 30;
    public const double FirstProbeShare = 0.25;
    public const double Probes = 50;

    // With fewer parameters, halves differ by chance, and each one's own shape takes up the masking.
    public const int LeastProbed = 4;

    // Masking shows only in large losses, so a probe is stretched beyond the duels until it should cost this much.
    public const double ProbeLoss = 3;
    public const double MostStretch = 3;

    // Couplings. The least ρ that is acted on, and the most that leaves a valley a floor.
    public const double LeastCoupling = 0.15;
    public const double StrongestCoupling = 0.97;

    // No coupling is exactly of this form, so ρ is never known better than this.
    public const double RhoMisfit = 0.05;

    // The curvatures that ρ is measured against are uncertain, which blurs every reading of it by this much.
    public const double RhoBlur = 0.12;

    // The share of neighbours, and of other pairs, that are expected to be coupled, counted as this many pairs.
    public const double CoupledNeighbours = 0.2;
    public const double CoupledOthers = 0.03;
    public const double CouplingVotes = 8;

    // Every pair is watched while there are about this many, and beyond that only near neighbours: it bounds the cost.
    public const int WatchedPairs = 600;
    public const int LeastNeighbours = 2;

    // A group is solved in its size cubed.
    public const int LargestGroup = 32;

    // The least share of a coupled parameter's precision that is put down to its games, and not to the prior.
    public const double LeastEvidenceShare = 0.5;

    // A parameter's couplings are shrunk by 1 + this × (the sum of their variances)², or their errors make valleys.
    public const double DenseShrinkage = 8;

    // The prior is learned from optima that have not moved far along their valleys, so there it is this much wider.
    public const double ValleyMargin = 1.5;

    // Findings. A parameter matters once some value is worse by this many standard deviations, and is flat if none can
    // be worse by this much: about 3 Elo.
    public const double ClearSignificance = 3;
    public const double FlatLoss = 0.025;

    // The smallest moves are taken back, until they add up to this share of the Elo that is still to be found.
    public const double ForgoneShare = 0.028;

    // So is any move of a parameter that shows no effect, if its gain is less than this many standard deviations.
    public const double GroundlessGain = 0.15;

    // An interval's width moves only this share of the way at a review, since one review's is itself uncertain,
    public const double Steadiness = 0.5;

    // and it is widened for what the model leaves out.
    public const double IntervalMargin = 1.15;

    // A coupling is reported from this size of ρ.
    public const double StrongCoupling = 0.5;

    // A curve is drawn out to this share of its duels' span beyond them.
    public const double CurveMargin = 0.2;

    // The share of the gain that the model foresees from more pairs, which they then bring in the simulator.
    public const double ForecastShare = 0.75;

    // Under masking, the forecast is multiplied by 1 + this × handicap/K.
    public const double UnderstatementRate = 6;
    public const double MostUnderstatement = 3;

    // Masking shrinks every loss that the duels see, so the top of the gain's interval rises by up to this many times
    // the expected regret.
    public const double HiddenGain = 20;

    // After a new build or clock, the old pairs keep this weight, and an optimum may have moved by this many times
    // as far as the tune took it.
    public const double DoubtedWeight = 0.25;
    public const double DoubtedShift = 2;

    // The priors are learned a step at a review, so inherited evidence gets a few reviews at once.
    public const int SettlingReviews = 4;
}

/// <summary>The numbers that differ between editions. The second's were chosen by factorial trials.</summary>
internal sealed record EditionConstants
{
    private static readonly EditionConstants Second = new();

    private static readonly EditionConstants First = new()
    {
        LeastReviews = 20,
        FadePower = 0.25,
        ShapeGuessVotes = 60,
        Doubt = 0.02,
        QuietShare = Constants.NewShare,
        Caution = 0.8,
        NearMisfit = 0.07,
        HorizonShare = 0.06,
        SaturationPrice = 0.15,
        HandicapPrice = 0.09,
        SharedGainError = 0.12,
        SharedRegretError = 0,
    };

    /// <summary>In one budget. More still help a little, and each costs as much as hundreds of pairs.</summary>
    public int LeastReviews { get; private init; } = 40;

    /// <summary>Pair k has weight k^FadePower, since the other parameters have moved since the early ones.</summary>
    public double FadePower { get; private init; } = 0.1;

    /// <summary>In τ, the weight of a batch that differs from the others only by chance.</summary>
    public double QuietShare { get; private init; } = 0.2;

    /// <summary>As <see cref="Constants.SizeGuessVotes"/>, for the shapes.</summary>
    public double ShapeGuessVotes { get; private init; } = 30;

    /// <summary>What a guess at the prior leaves to the choices that it does not favour.</summary>
    public double Doubt { get; private init; } = 0.006;

    /// <summary>The guesses are crude and the parameters not quite independent, so each counts for less.</summary>
    public double Caution { get; private init; } = 0.7;

    /// <summary>The misfit of any shape near the optimum, as a share of the loss.</summary>
    public double NearMisfit { get; private init; } = 0.05;

    /// <summary>Duels are planned for this part of the budget only, as later reviews will plan better ones.</summary>
    public double HorizonShare { get; private init; } = 0.025;

    /// <summary>A lopsided duel saturates w, which costs the other parameters their signal.</summary>
    public double SaturationPrice { get; private init; } = 0.3;

    /// <summary>Losses add up only near the optimum, so both sides of a duel should stay near it.</summary>
    public double HandicapPrice { get; private init; } = 0.04;

    /// <summary>The parameters share their priors, so their gains share an error: this part of the total.</summary>
    public double SharedGainError { get; private init; } = 0.2;

    /// <summary>And this part of the expected regret, which is all of it where there was nothing to gain.</summary>
    public double SharedRegretError { get; private init; } = 0.2;

    public static EditionConstants Of(Edition edition) => edition == Edition.First ? First : Second;
}
