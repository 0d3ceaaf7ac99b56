using Bspsa.Builds.Building;
using Bspsa.Core;
using Bspsa.Matches.Processes;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>Scales clocks to the speed that the user stated, as OpenBench and fishtest do.</summary>
internal static class ReferenceSpeed
{
    private const double LargestFactor = 1000;

    /// <summary>
    /// What this machine's clocks are multiplied by, or null if no speed was stated. Cores slow one another, so the
    /// bench runs on as many as are to play and are not busy already.
    /// </summary>
    public static double? Slowness(GameSpec? games, ProgramSpec engine, int cores, CancellationToken cancellation)
    {
        if (games is not { ReferenceNps: > 0, Limit.IsTimed: true })
        {
            return null;
        }

        var runs = Enumerable.Range(0, Math.Clamp(cores, 1, Cores.Count)).Select(_ =>
            Task.Factory.StartNew(
                () => Bench.Run(engine.ToLaunch(), new Side(engine.Path), Recipe.DefaultTimeout, cancellation),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default));
        var speed = Task.WhenAll(runs).GetAwaiter().GetResult().Average(bench => bench.NodesPerSecond);
        if (speed <= 0)
        {
            throw new InputException(
                $"--reference-nps needs a speed, and `{engine.Path} bench` prints none, such as '1000000 nps'");
        }

        return Math.Clamp(games.ReferenceNps / speed, 1 / LargestFactor, LargestFactor);
    }
}
