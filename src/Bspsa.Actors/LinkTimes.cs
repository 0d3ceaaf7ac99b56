using Akka.Configuration;

namespace Bspsa.Actors;

/// <summary>The settings of hocon/link.conf, which workers and their links share.</summary>
internal static class LinkTimes
{
    public static Config Settings { get; } = ActorHost.Settings("link.conf").GetConfig("bspsa.link");

    public static TimeSpan Heartbeat { get; } = Settings.GetTimeSpan("heartbeat");

    public static TimeSpan Silence { get; } = Settings.GetTimeSpan("silence");

    public static TimeSpan LongestBackOff { get; } = Settings.GetTimeSpan("longest-back-off");
}
