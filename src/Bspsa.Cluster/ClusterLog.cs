using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster;

internal static partial class ClusterLog
{
    [LoggerMessage(LogLevel.Information, "waiting for a coordinator at {Addresses}")]
    public static partial void Waiting(this ILogger log, string addresses);

    [LoggerMessage(
        LogLevel.Warning,
        "no answer yet from {Addresses}. If a coordinator is running there, check that this is the address "
        + "that it printed, and that --invite is from it")]
    public static partial void Unanswered(this ILogger log, string addresses);

    [LoggerMessage(LogLevel.Information, "joined the coordinator")]
    public static partial void Joined(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "lost the coordinator; results are kept until one answers at {Addresses}")]
    public static partial void LinkLost(this ILogger log, string addresses);

    [LoggerMessage(LogLevel.Warning, "{Refusal}")]
    public static partial void Refusal(this ILogger log, string refusal);

    [LoggerMessage(LogLevel.Information, "worker {Worker} joined")]
    public static partial void WorkerJoined(this ILogger log, string worker);

    [LoggerMessage(LogLevel.Warning, "worker {Worker} is gone; its pairs go to others")]
    public static partial void WorkerGone(this ILogger log, string worker);

    [LoggerMessage(
        LogLevel.Information,
        "{Tune}: playing with {Program}, up to {Slots} pairs at once, clocks times {Slowness:0.00}")]
    public static partial void Playing(this ILogger log, string tune, string program, int slots, double slowness);

    [LoggerMessage(LogLevel.Warning, "{Tune}: {Worker} gets no tickets, because {Reason}")]
    public static partial void NotPlaying(this ILogger log, string tune, string worker, string reason);
}
