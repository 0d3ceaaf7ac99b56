using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Running;

internal static partial class RunningLog
{
    [LoggerMessage(LogLevel.Warning, "{Tune}: pair {Ticket} is played again, because {Fault}")]
    public static partial void Replaying(this ILogger log, string tune, long ticket, string fault);

    [LoggerMessage(LogLevel.Warning, "{Tune}: a game of pair {Ticket} is forfeited, because {Fault}")]
    public static partial void Forfeited(this ILogger log, string tune, long ticket, string fault);
}
