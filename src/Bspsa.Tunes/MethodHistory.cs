using Bspsa.Protocol;

namespace Bspsa.Tunes;

/// <summary>How much of an adaptive tune or a calibration version 0.1 or 0.2 played, by another method.</summary>
/// <param name="IsOld">No later version has played it on.</param>
/// <param name="OldPairs">How many pairs it had when one did.</param>
internal readonly record struct MethodHistory(bool IsOld, long OldPairs)
{
    public static MethodHistory Of(TuneSpec spec, int format, long oldPairs = 0) =>
        new(format == 0 && spec.MethodName is "adaptive" or "calibration", oldPairs);
}
