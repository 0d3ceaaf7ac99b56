using System.Numerics;
using Bspsa.Protocol;
using Bspsa.Tunes;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Tuning;

internal static partial class TuningLog
{
    public static void WarnOfFaults(this ILogger log, TuneState tune, FaultCounts? added, HashSet<int> warnedOf)
    {
        if (added is null)
        {
            return;
        }

        // It is repeated each time that their number doubles.
        var losses = tune.Faults.TimeLosses;
        var games = 2 * tune.PairsDone;
        var doubled = BitOperations.Log2((ulong)losses) > BitOperations.Log2((ulong)(losses - added.TimeLosses));
        if (doubled && Forfeits.AreFrequent(losses, games))
        {
            log.FrequentTimeLosses(tune.Spec.Name, losses, games);
        }

        foreach (var cluster in tune.Ledger.Clusters())
        {
            if (warnedOf.Add(cluster.Parameter))
            {
                log.Warn(tune.Spec.Name, cluster.Describe(tune.Spec));
            }
        }
    }

    public static void SayReopened(this ILogger log, string tune, long pairsLost, bool wasAway)
    {
        if (pairsLost > 0)
        {
            log.PairsLost(tune, pairsLost);
        }

        if (wasAway)
        {
            log.JournalIsBack(tune);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Tune}: {Warning}")]
    public static partial void Warn(this ILogger log, string tune, string warning);

    [LoggerMessage(LogLevel.Warning, "{Tune}: a result from {Worker} is dropped, because {Objection}")]
    public static partial void ResultRefused(this ILogger log, string tune, string worker, string objection);

    [LoggerMessage(LogLevel.Warning, "{Tune}: results wait until the journal is back: {Cause}")]
    public static partial void JournalIsAway(this ILogger log, string tune, string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "{Tune}: the database has lost the last {Pairs} pairs, as a replica that lags does; they are played again")]
    public static partial void PairsLost(this ILogger log, string tune, long pairs);

    [LoggerMessage(LogLevel.Information, "{Tune}: the journal is back")]
    public static partial void JournalIsBack(this ILogger log, string tune);

    [LoggerMessage(
        LogLevel.Warning,
        "{Tune}: {Losses} of {Games} games were lost on time; lower --concurrency, "
        + "or raise --time-margin or the engine's move overhead")]
    private static partial void FrequentTimeLosses(this ILogger log, string tune, long losses, long games);
}
