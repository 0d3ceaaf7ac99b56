using Microsoft.Extensions.Logging;

namespace Bspsa.Actors;

internal static partial class QueueLog
{
    [LoggerMessage(LogLevel.Information, "{Tune}: {State}, at {Done} of {Total} pairs")]
    public static partial void StateChanged(this ILogger log, string tune, string state, long done, long total);

    [LoggerMessage(LogLevel.Error, "{Tune}: stopped until it is resumed: {Cause}")]
    public static partial void TuneFailed(this ILogger log, string tune, string cause);

    [LoggerMessage(LogLevel.Error, "{Tune}: stopped, and tried again until it can go on: {Cause}")]
    public static partial void Retrying(this ILogger log, string tune, string cause);

    [LoggerMessage(LogLevel.Information, "{Tune}: {Note}")]
    public static partial void Note(this ILogger log, string tune, string note);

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
