using System.Text.RegularExpressions;

namespace Bspsa.Builds.Building;

/// <summary>
/// Scripts with the compilers' names. First on the PATH, they add flags to a build whatever its build system.
/// </summary>
internal static partial class CompilerScripts
{
    public static bool ArePossible => !OperatingSystem.IsWindows();

    /// <summary>Writes this script once for each C or C++ compiler that is on the PATH.</summary>
    public static void WriteAll(string folder, string script)
    {
        var places = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var names = places.Where(Directory.Exists).SelectMany(Directory.EnumerateFiles)
            .Select(file => Path.GetFileName(file)).Where(name => CompilerName().IsMatch(name)).Distinct();
        foreach (var name in names)
        {
            Write(folder, name, script);
        }
    }

    public static void Write(string folder, string name, string script)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        File.WriteAllText(path, $"#!/bin/sh\n{script}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }

    [GeneratedRegex(@"^(cc|c\+\+|gcc|g\+\+|clang|clang\+\+)(-[0-9]+)?$")]
    private static partial Regex CompilerName();
}
