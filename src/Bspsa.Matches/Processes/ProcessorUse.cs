using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Bspsa.Matches.Processes;

/// <summary>Tells a child that works from one that waits.</summary>
/// <param name="Time">For which it has run.</param>
/// <param name="IsRunnable">It wants a core now, which a busy machine may not give it. Only Linux says so.</param>
internal readonly record struct ProcessorUse(TimeSpan Time, bool IsRunnable)
{
    // Places in /proc/ID/stat, counted from the field after the name.
    private const int State = 0;
    private const int Group = 2;

    /// <summary>In user and kernel mode, by itself and by the children that it has waited for.</summary>
    private static readonly Range Ticks = 11..15;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(10);

    /// <summary>On Linux its whole process group counts, since an engine may be behind a script.</summary>
    public static ProcessorUse Of(int id) => OperatingSystem.IsLinux() ? OfGroup(id) : OfProcess(id);

    private static ProcessorUse OfGroup(int id)
    {
        var group = Stat($"/proc/{id}")?[Group];
        var members = Directory.EnumerateDirectories("/proc").Where(path => char.IsAsciiDigit(path[^1]))
            .Select(Stat).OfType<string[]>().Where(stat => stat[Group] == group).ToList();
        var ticks = members.SelectMany(stat => stat[Ticks]).Sum(text => long.Parse(text, CultureInfo.InvariantCulture));
        return new ProcessorUse(ticks * Tick, members.Exists(stat => stat[State] is "R" or "D"));
    }

    private static ProcessorUse OfProcess(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return new ProcessorUse(process.TotalProcessorTime, IsRunnable: false);
        }
        catch (Exception gone) when (gone is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return default;
        }
    }

    /// <summary>Null if it has ended.</summary>
    private static string[]? Stat(string folder)
    {
        try
        {
            return File.ReadAllText(Path.Combine(folder, "stat")).Split(") ") is [_, .., var fields]
                ? fields.Split(' ')
                : null;
        }
        catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
