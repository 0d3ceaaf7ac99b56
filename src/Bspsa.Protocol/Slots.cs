using Bspsa.Matches.Processes;

namespace Bspsa.Protocol;

/// <summary>How many pairs one machine plays at once.</summary>
internal static class Slots
{
    /// <summary>Or one request could have a whole budget drawn from the prior.</summary>
    public const int Most = 4096;

    /// <summary>How many fill the cores. Only one engine of a pair thinks at a time.</summary>
    public static int Fitting(int engineThreads) => Math.Max(1, Cores.Count / engineThreads);
}
