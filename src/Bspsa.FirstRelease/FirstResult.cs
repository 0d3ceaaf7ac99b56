using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.FirstRelease;

/// <summary>The result of a tune that <see cref="FirstMethod"/> finished, which was never stored.</summary>
internal static class FirstResult
{
    /// <summary>The mark of a tune by version 0.2, whose own method played all but its calibrations.</summary>
    private const int SecondEdition = 2;

    /// <summary>Whether only a replay by the first method can tell what this tune showed.</summary>
    public static bool IsNeeded(TuneState outline) =>
        outline is { IsFinished: true, Outcome: null, HasEarlierMethod: true }
        && outline.Spec.Optimiser?.Edition != SecondEdition;

    /// <summary><paramref name="replay"/> applies the tune's events to the experiment that it is given.</summary>
    public static TuneConcluded Of(TuneState outline, Func<ExperimentMaker, TuneState?> replay)
    {
        var isCalibration = outline.Spec.Calibration is not null;
        var replayed = replay((spec, _) => new FirstMethod(spec.ToOptimiserSettings(), isCalibration))!;
        var method = (FirstMethod)replayed.Experiment!;
        if (isCalibration)
        {
            return TuneConcluded.Of(outline.PairsDone, method.Calibrate(outline.Spec.ToParameters()));
        }

        // It drew no charts.
        return new TuneConcluded(TuneConcluded.Of(outline.PairsDone, method.Report(), path: [])) { IsWhole = false };
    }
}
