using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster;

internal static partial class ServingLog
{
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

    [LoggerMessage(LogLevel.Information, "{Tune}: {State}, at {Done} of {Total} pairs")]
    public static partial void StateChanged(this ILogger log, string tune, string state, long done, long total);

    [LoggerMessage(LogLevel.Error, "{Tune}: stopped until it is resumed: {Cause}")]
    public static partial void TuneFailed(this ILogger log, string tune, string cause);

    [LoggerMessage(LogLevel.Error, "{Tune}: stopped, and tried again until it can go on: {Cause}")]
    public static partial void Retrying(this ILogger log, string tune, string cause);

    [LoggerMessage(LogLevel.Information, "{Tune}: {Note}")]
    public static partial void Note(this ILogger log, string tune, string note);
}
