using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Bspsa.Core;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Building;

/// <summary>Works out how a source is built, from the files that it has.</summary>
internal static partial class BuildSystem
{
    /// <summary>What a build is asked to call its engine.</summary>
    public const string Output = "bspsa-engine";

    private static readonly string[] Makefiles =
        ["GNUmakefile", "makefile", "Makefile", "src/GNUmakefile", "src/makefile", "src/Makefile"];

    /// <summary>The command, and the same in words. <paramref name="network"/> is a file beside the source.</summary>
    public static (Launch Launch, string Text) Choose(Recipe recipe, string folder, string? network)
    {
        var variables = new Dictionary<string, string>
        {
            // The source has no history, and a Makefile that asks for a version must not get an outer repository's.
            ["GIT_CEILING_DIRECTORIES"] = Path.GetDirectoryName(folder)!,
            ["EXE"] = Output,
        };
        if (network is not null)
        {
            variables["EVALFILE"] = network;
        }

        var launch = recipe.Command != "" ? Shell(recipe.Command, folder, variables)
            : FindMakefile(folder) is { } makefile ? Make(recipe, makefile, network)
            : File.Exists(Path.Combine(folder, "Cargo.toml")) ? Cargo(folder, variables)
            : throw new InputException(
                "the source has no Makefile, at its top or in src, and no Cargo.toml; say how to build it, as in "
                + "--build 'cmake -B out && cmake --build out'");
        var text = string.Join(' ', launch.Arguments.Prepend(Path.GetFileNameWithoutExtension(launch.Program)));
        return (launch with { Variables = variables }, recipe.Command != "" ? recipe.Command : text);
    }

    /// <summary>The command goes by the environment on Windows, whose shell has its own rules for quotes.</summary>
    private static Launch Shell(string command, string folder, Dictionary<string, string> variables)
    {
        variables["BSPSA_BUILD"] = command;
        return OperatingSystem.IsWindows()
            ? new Launch(Path.Combine(Environment.SystemDirectory, "cmd.exe"), ["/d", "/c", "%BSPSA_BUILD%"], folder)
            : new Launch("/bin/sh", ["-c", $"exec </dev/null; {command}"], folder);
    }

    private static string? FindMakefile(string folder) =>
        Makefiles.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private static Launch Make(Recipe recipe, string makefile, string? network)
    {
        var (folder, text) = (Path.GetDirectoryName(makefile)!, File.ReadAllText(makefile));
        List<string> arguments = [$"-j{Cores.Count}", $"EXE={Output}"];
        if (StockfishTargets().IsMatch(text))
        {
            // Its first target only prints help. Before version 16.1, it could not find out the processor.
            var isArm = RuntimeInformation.OSArchitecture == Architecture.Arm64;
            arguments.AddRange(text.Contains("ARCH = native", StringComparison.Ordinal)
                ? ["build"]
                : ["build", isArm ? "ARCH=armv8" : "ARCH=x86-64-modern"]);
            if (network is not null)
            {
                File.Copy(network, Path.Combine(folder, recipe.StockfishNetwork), overwrite: true);
            }
        }
        else if (network is not null)
        {
            // Makefiles hand it to a shell unquoted.
            var path = PlainPath().IsMatch(network) ? network : Path.GetRelativePath(folder, network);
            arguments.Add($"EVALFILE={path.Replace('\\', '/')}");
        }

        return new Launch(Tool("make", "mingw32-make", "gmake"), arguments, folder);
    }

    private static Launch Cargo(string folder, Dictionary<string, string> variables)
    {
        variables["CARGO_TARGET_DIR"] = Path.Combine(folder, "target");
        // RUSTFLAGS would replace the flags of a project's own settings.
        if (Environment.GetEnvironmentVariable("RUSTFLAGS") is null && !Path.Exists(Path.Combine(folder, ".cargo")))
        {
            variables["RUSTFLAGS"] = "-C target-cpu=native";
        }

        return new Launch(Tool("cargo"), ["build", "--release"], folder);
    }

    private static string Tool(params string[] names) => names
        .SelectMany(name => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Where(Path.IsPathRooted)
            .Select(place => Path.Combine(place, OperatingSystem.IsWindows() ? $"{name}.exe" : name)))
        .FirstOrDefault(File.Exists)
        ?? throw new InputException($"the build needs {names[0]}, which is not on PATH; install it");

    [GeneratedRegex(@"^build:.*\bconfig-sanity\b", RegexOptions.Multiline)]
    private static partial Regex StockfishTargets();

    [GeneratedRegex(@"^[\w/\\:.+-]+$")]
    private static partial Regex PlainPath();
}
