using Bspsa.Matches.Processes;

namespace Bspsa.Actors.Workers;

/// <summary>The room that a worker keeps among its games for one build.</summary>
/// <param name="Turn">The build's.</param>
/// <param name="UsesEveryCore">No game under a clock is played beside it, since it would steal its time.</param>
internal sealed record BuildRoom(Guid Turn, bool UsesEveryCore)
{
    /// <summary>Of the machine's slots. Games keep the rest, so a long line of builds does not stop them.</summary>
    public const double Share = 0.5;

    /// <summary>The build has been told to begin.</summary>
    public bool IsMade { get; init; }

    public int BuildCores => UsesEveryCore ? Cores.Count : (int)Math.Ceiling(Share * Cores.Count);

    public bool Stops(TakenJob job) => UsesEveryCore && job.IsTimed;

    /// <summary>Whether the games that are in its way have ended.</summary>
    public bool IsClear(IReadOnlyCollection<TakenJob> jobs) =>
        !jobs.Any(job => Stops(job) && job.SlotsInUse > 0)
        && FairShare.Fits(Share, [.. jobs.Select(job => job.Demand(mayPlay: false))]);
}
