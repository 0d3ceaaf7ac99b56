using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace Bspsa.Matches.Processes;

/// <summary>A job object: Windows kills its processes when our handle to it closes, as it does when we die.</summary>
[SupportedOSPlatform("windows")]
internal static partial class WindowsJob
{
    private const int ExtendedLimitInformation = 9;
    private const int LimitFlagsOffset = 16;
    private const int LimitsBytes64 = 144;
    private const int LimitsBytes32 = 112;
    private const int KillOnJobClose = 0x2000;

    /// <summary>A child is born into our job, so not even its first instant is outside one.</summary>
    private static readonly Lazy<IDisposable> Own = new(() => Enclose(Process.GetCurrentProcess()));

    public static void EncloseOurselves() => _ = Own.Value;

    public static IDisposable Enclose(Process process)
    {
        var job = CreateJobObjectW(0, 0);
        Span<byte> limits = new byte[Environment.Is64BitProcess ? LimitsBytes64 : LimitsBytes32];
        BitConverter.TryWriteBytes(limits[LimitFlagsOffset..], KillOnJobClose);

        // These fail when the process has already ended, which its first read reports.
        _ = SetInformationJobObject(job, ExtendedLimitInformation, limits, limits.Length);
        _ = AssignProcessToJobObject(job, process.SafeHandle);
        return job;
    }

    [LibraryImport("kernel32.dll")]
    private static partial SafeWaitHandle CreateJobObjectW(nint attributes, nint name);

    [LibraryImport("kernel32.dll")]
    private static partial int SetInformationJobObject(SafeHandle job, int kind, ReadOnlySpan<byte> value, int length);

    [LibraryImport("kernel32.dll")]
    private static partial int AssignProcessToJobObject(SafeHandle job, SafeHandle process);
}
