using System.Text.RegularExpressions;
using Bspsa.Builds.Caching;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Building;

/// <summary>The compilers that this machine builds with. Each is a command, or null if there is none.</summary>
/// <param name="C">For <c>CC</c>.</param>
/// <param name="Cxx">For <c>CXX</c>.</param>
/// <param name="Key">Changes with any compiler, its version, or the flags in the environment.</param>
internal sealed partial record Toolchain(string? C, string? Cxx, string Key)
{
    private const int KeyLength = 12;

    private static readonly string[] Flags =
        ["CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS", "RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS", "GOFLAGS", "GOAMD64"];

    /// <summary>A build command may call any of these by itself.</summary>
    private static readonly string[] Others =
        ["cc", "c++", "gcc", "g++", "clang", "clang++", "cl", "dotnet", "go", "zig", "nim", "javac"];

    /// <summary>
    /// The environment's choice, or else the family that the source prefers, or else whatever is here.
    /// </summary>
    public static Toolchain Find(string preferred, CancellationToken cancellation)
    {
        var c = Variable("CC");
        var cxx = Variable("CXX");
        // The preference may come from another machine, so it names a family and never a program.
        string[] families =
            [Family(cxx ?? c ?? ""), Family(preferred), Family(preferred).Split('-')[0], "gcc", "clang"];
        string? First(Func<string, string> name, string last) => families.Where(family => family != "").Select(name)
            .Append(last).FirstOrDefault(one => Locate(one) is not null);
        cxx ??= First(family => family.Replace("gcc", "g++").Replace("clang", "clang++"), "c++");
        c ??= First(family => family, "cc");
        string[] facts =
        [
            .. new[] { c, cxx, "rustc" }.Select(command => $"{command} {Version(command, cancellation)}"),
            .. Flags.Select(name => Variable(name) ?? ""),
            .. Others.Select(Stamp),
        ];
        return new Toolchain(c, cxx, BuildCache.Hash(facts)[..KeyLength]);
    }

    /// <summary><c>gcc</c> or <c>clang</c>, with any version, as in <c>clang-17</c>. Empty for anything else.</summary>
    public static string Family(string command) => Compiler().Match(command) is { Success: true } match
        ? (match.Groups["clang"].Success ? "clang" : "gcc") + match.Groups["version"].Value
        : "";

    public static string? Locate(string name)
    {
        if (Path.IsPathRooted(name))
        {
            return File.Exists(name) ? name : null;
        }

        return (Variable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted)
            .Select(place => Path.Combine(place, OperatingSystem.IsWindows() ? $"{name}.exe" : name))
            .FirstOrDefault(File.Exists);
    }

    /// <summary>A Makefile's own command with our compiler in it. Null if it calls none that we know.</summary>
    public string? InPlaceOf(string command) => Compiler().Match(command) is { Success: true } match
        && (match.Value.Contains("++", StringComparison.Ordinal) ? Cxx : C) is { } ours
            ? command[..match.Index] + ours + command[(match.Index + match.Length)..]
            : null;

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;

    private static string Version(string? command, CancellationToken cancellation) =>
        command?.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var name, .. var rest]
            && Locate(name) is { } path
            ? ToolRun.Of(
                new Launch(path, [.. rest, "--version"], Path.GetTempPath()),
                TimeSpan.FromMinutes(1),
                cancellation).Output
            : "";

    private static string Stamp(string name) => Locate(name) is { } path
        && (File.ResolveLinkTarget(path, returnFinalTarget: true)
            ?? new FileInfo(path)) is FileInfo { Exists: true } file
            ? $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}"
            : "";

    [GeneratedRegex(@"(?<!\S)(\S*/)?((?<clang>clang(\+\+)?)|g?cc|[gc]\+\+)(?<version>-[0-9]{1,3})?(?!\S)")]
    private static partial Regex Compiler();
}
