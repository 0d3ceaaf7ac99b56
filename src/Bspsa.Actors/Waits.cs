namespace Bspsa.Actors;

internal static class Waits
{
    /// <summary>For an Akka call that demands a limit, where giving up would leave something running.</summary>
    public static readonly TimeSpan Endless = TimeSpan.FromDays(1);
}
