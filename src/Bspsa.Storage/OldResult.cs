using Bspsa.FirstRelease;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Storage;

/// <summary>
/// The result of a finished tune that did not store all of it. Version 0.1 stored none, and 0.2 stored neither charts
/// nor calibrations. Each method takes the tune's outline.
/// </summary>
internal static class OldResult
{
    /// <summary>What it showed, perhaps without charts. Null if only a replay can tell.</summary>
    public static TuneConcluded? Shown(StoredTune tune, TuneState outline) =>
        FirstResult.IsNeeded(outline) ? FirstResult.Of(outline, tune.Read) : outline.Outcome;

    /// <summary>The same, with the charts that were never stored drawn anew from its pairs.</summary>
    public static TuneConcluded? Whole(StoredTune tune, TuneState outline)
    {
        var shown = Shown(tune, outline);
        if (shown is null && outline is { IsFinished: true, HasEarlierMethod: true })
        {
            // Version 0.2 stopped before it had stored the result, and its method is gone.
            return Drawn(tune);
        }

        return shown is { IsWhole: false } ? WithCharts(shown, outline, Drawn(tune)) : shown;
    }

    private static TuneConcluded WithCharts(TuneConcluded shown, TuneState outline, TuneConcluded? drawn)
    {
        var whole = new TuneConcluded(shown) { IsWhole = true };
        whole.Path.AddRange(outline.HasWholePath || drawn is null ? outline.Status().Path : drawn.Path);
        if (drawn is not null)
        {
            foreach (var (record, replayed) in whole.Parameters.Zip(drawn.Parameters))
            {
                record.Curve.AddRange(replayed.Curve);
            }
        }

        return whole;
    }

    /// <summary>Null if an early event is damaged. The values, from a snapshot, must still be shown.</summary>
    private static TuneConcluded? Drawn(StoredTune tune)
    {
        try
        {
            return tune.ReadState()!.Conclude();
        }
        catch (StoreException damage) when (!damage.IsOutage)
        {
            return null;
        }
    }
}
