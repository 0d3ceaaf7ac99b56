using System.Text.RegularExpressions;
using Bspsa.Core;

namespace Bspsa.Builds.Building;

/// <summary>Adds <c>--define</c> to a build, and leaves the flags that the build has of its own.</summary>
internal static partial class Defines
{
    /// <summary>One that is so needs no quoting, for a shell or for make.</summary>
    public static bool IsPlain(string define) => Plain().IsMatch(define);

    public static string[] ForCargo(IReadOnlyList<string> defines) =>
        defines is [] ? [] : ["--features", string.Join(',', defines)];

    /// <summary>For a <c>CC=</c> or a <c>CXX=</c>, which passes the scripts by if it has a path.</summary>
    public static string AfterCompiler(string assignment, IReadOnlyList<string> defines)
    {
        var namesCompiler = assignment.Split('=')[0] is "CC" or "CXX";
        var meetsScript = CompilerScripts.ArePossible && !assignment.Contains('/');
        return defines is [] || !namesCompiler || meetsScript ? assignment : $"{assignment} {ForCompiler(defines)}";
    }

    /// <exception cref="InputException">One is not plain, though it may have come from another machine.</exception>
    public static void AddTo(Dictionary<string, string> variables, IReadOnlyList<string> defines, string scripts)
    {
        if (defines is [])
        {
            return;
        }

        if (!defines.All(IsPlain))
        {
            throw new InputException("a define must be NAME or NAME=VALUE, in letters and digits");
        }

        // MSBuild and Microsoft's C compiler read these.
        variables["DefineConstants"] = string.Join(';', defines);
        variables["CL"] = $"{Environment.GetEnvironmentVariable("CL")} {ForCompiler(defines)}";
        if (!CompilerScripts.ArePossible)
        {
            return;
        }

        const string Tool = "PATH=$BSPSA_UNDEFINED_PATH exec \"${0##*/}\"";
        var features = string.Join(' ', ForCargo(defines));
        var path = variables.GetValueOrDefault("PATH") ?? Environment.GetEnvironmentVariable("PATH") ?? "";
        variables["BSPSA_UNDEFINED_PATH"] = path;
        variables["PATH"] = $"{scripts}{Path.PathSeparator}{path}";
        CompilerScripts.WriteAll(scripts, $"{Tool} {ForCompiler(defines)} \"$@\"");
        CompilerScripts.Write(scripts, "cargo", $"""
            case $1 in b | build | rustc) task=$1; shift; set -- "$task" {features} "$@" ;; esac
            {Tool} "$@"
            """);
    }

    /// <summary>A feature's name, such as fast-math, may be no macro's.</summary>
    private static string ForCompiler(IReadOnlyList<string> defines) => string.Join(
        ' ', defines.Where(one => !one.Split('=')[0].AsSpan().ContainsAny('-', '/')).Select(one => $"-D{one}"));

    [GeneratedRegex(@"^[A-Za-z_][A-Za-z0-9_/-]*(=[A-Za-z0-9_.+-]+)?\z")]
    private static partial Regex Plain();
}
