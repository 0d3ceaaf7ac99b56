using System.Text.RegularExpressions;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Building;

/// <summary>Builds and runs a C or C++ engine under the address and bounds sanitizers.</summary>
internal static partial class Sanitizers
{
    /// <summary>It goes on after an error, since an engine may have a harmless one that would hide the next.</summary>
    private const string Flags = "-fsanitize=address,bounds -fsanitize-recover=address,bounds -g1";

    private const string RunOptions = "detect_leaks=0:halt_on_error=0:print_legend=0";

    /// <summary>The address sanitizer cannot be linked statically, and optimising at link time is slow.</summary>
    private const string Script = $$"""
        for word do
          shift
          case $word in -static | -static-pie | -flto* | -s) ;; *) set -- "$@" "$word" ;; esac
        done
        PATH=$BSPSA_PLAIN_PATH exec "${0##*/}" "$@" {{Flags}}
        """;

    public static bool ArePossible => CompilerScripts.ArePossible;

    /// <summary>
    /// Writes the scripts into the folder, and returns what a build's environment needs to find them.
    /// </summary>
    public static Dictionary<string, string> BuildVariables(string folder)
    {
        var path = Environment.GetEnvironmentVariable("PATH") ?? "";
        CompilerScripts.WriteAll(folder, Script);
        return new Dictionary<string, string>
        {
            ["PATH"] = $"{folder}{Path.PathSeparator}{path}",
            ["BSPSA_PLAIN_PATH"] = path,

            // A build may run the engine, to profile it.
            ["ASAN_OPTIONS"] = RunOptions,
        };
    }

    /// <summary>False if the build called its compiler in some way that passed the scripts by.</summary>
    public static bool AreIn(string engine) => File.ReadAllBytes(engine).AsSpan().IndexOf("__asan_init"u8) >= 0;

    /// <summary>The same program, with the sanitizers' reports added to a file.</summary>
    public static Launch Logging(Launch engine, string log) => engine with
    {
        Program = "/bin/sh",
        Arguments = ["-c", "exec \"$0\" \"$@\" 2>>\"$BSPSA_SANITIZER_LOG\"", engine.Program, .. engine.Arguments],
        Variables = new Dictionary<string, string> { ["ASAN_OPTIONS"] = RunOptions, ["BSPSA_SANITIZER_LOG"] = log },
    };

    /// <summary>Where the reports in such a file say that memory was misused, each as FILE:LINE if they know.</summary>
    public static List<string> Places(string log) => !File.Exists(log)
        ? []
        :
        [
            .. File.ReadLines(log).Select(line => Report().Match(line)).Where(match => match.Success)
                .Select(match => match.Groups["place"].Value).Distinct(),
        ];

    /// <summary>Folders are left out, since they differ between builds, and so do addresses.</summary>
    [GeneratedRegex(
        @"(?<place>[^/\s]+:[0-9]+)(:[0-9]+)?: runtime error: "
        + @"|^SUMMARY: AddressSanitizer: \S+ (.*[/ ])?(?<place>[^/\s:]+:[0-9]+)(:[0-9]+)? in "
        + @"|^SUMMARY: AddressSanitizer: \S+ .* in (?<place>[\w:]+)")]
    private static partial Regex Report();
}
