using System.Globalization;
using Bspsa.Chess.Rules;

namespace Bspsa.Cluster.Tests.Support;

internal static class CpuPressure
{
    /// <summary>For how long since boot tasks have been waiting for a core; 0 if the kernel does not say.</summary>
    public static TimeSpan Total()
    {
        try
        {
            var total = File.ReadLines("/proc/pressure/cpu").First().Split("total=")[1];
            return TimeSpan.FromMicroseconds(long.Parse(total, CultureInfo.InvariantCulture));
        }
        catch (IOException)
        {
            return TimeSpan.Zero;
        }
    }
}
