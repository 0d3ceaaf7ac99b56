using Microsoft.Extensions.Logging;

namespace Bspsa.Actors;

/// <summary>Where a process's news goes.</summary>
/// <param name="Tunes">Faults, outages and all else that bears on a tune.</param>
/// <param name="Node">The coming and going of workers and tunes, which <c>tune</c> does not show.</param>
/// <param name="Libraries">Akka's and Kestrel's own.</param>
internal sealed record NodeLogs(ILogger Tunes, ILogger Node, ILoggerFactory Libraries);
