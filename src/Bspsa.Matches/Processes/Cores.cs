using System.Runtime.InteropServices;

namespace Bspsa.Matches.Processes;

/// <summary>How many cores our children can use.</summary>
internal static partial class Cores
{
    private const ushort AllGroups = 0xFFFF;

    /// <summary>Past 64, Windows has groups of cores. .NET may count only ours, but new processes go to all.</summary>
    public static int Count { get; } = OperatingSystem.IsWindows() && GetActiveProcessorGroupCount() > 1
        ? GetActiveProcessorCount(AllGroups)
        : Environment.ProcessorCount;

    [LibraryImport("kernel32.dll")]
    private static partial ushort GetActiveProcessorGroupCount();

    [LibraryImport("kernel32.dll")]
    private static partial int GetActiveProcessorCount(ushort group);
}
