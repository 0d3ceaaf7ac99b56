using Bspsa.Matches.Processes;
using Bspsa.Planning.Engines;

namespace Bspsa.Actors.Workers;

/// <summary>The room that a worker keeps among its games for one build.</summary>
/// <param name="Turn">The build's.</param>
/// <param name="Size">No game under a clock is played beside one that has every core.</param>
internal sealed record BuildRoom(Guid Turn, BuildSize Size)
{
    /// <summary>Of the machine's slots. Games keep the rest, so a long line of builds does not stop them.</summary>
    private const double LargestShare = 0.5;

    /// <summary>The build has been told to begin.</summary>
    public bool IsMade { get; init; }

    public double Share => Size == BuildSize.OneCore ? Math.Min(LargestShare, 1.0 / Cores.Count) : LargestShare;

    public int BuildCores => Size switch
    {
        BuildSize.OneCore => 1,
        BuildSize.SomeCores => (int)Math.Ceiling(LargestShare * Cores.Count),
        _ => Cores.Count,
    };

    public bool Stops(TakenJob job) => Size == BuildSize.EveryCore && job.IsTimed;

    /// <summary>Whether the games that are in its way have ended.</summary>
    public bool IsClear(IReadOnlyCollection<TakenJob> jobs) =>
        !jobs.Any(job => Stops(job) && job.SlotsInUse > 0)
        && FairShare.Fits(Share, [.. jobs.Select(job => job.Demand(mayPlay: false))]);
}
