using Akka.Event;

namespace Bspsa.Actors;

/// <summary>Replaces the logger that Akka falls back on while it starts and stops, since stdout is for data.</summary>
internal sealed class SilentLogger : MinimalLogger
{
    protected override void Log(object message)
    {
    }
}
