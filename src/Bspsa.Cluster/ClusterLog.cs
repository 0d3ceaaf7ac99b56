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

    [LoggerMessage(LogLevel.Information, "the dashboard and the API are at {Url}")]
    public static partial void Listening(this ILogger log, string url);

    [LoggerMessage(LogLevel.Information, "this coordinator is active; workers join at {Address}{Security}")]
    public static partial void Active(this ILogger log, string address, string security);

    [LoggerMessage(LogLevel.Information, "this coordinator stands by, and takes over if the one at {Address} stops")]
    public static partial void StandingBy(this ILogger log, string address);

    [LoggerMessage(LogLevel.Warning, "waiting for the store: {Cause}")]
    public static partial void WaitingForStore(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Warning, "this coordinator is no longer active: {Cause}")]
    public static partial void SteppedDown(this ILogger log, string cause);
}
