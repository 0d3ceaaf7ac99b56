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

    private static readonly string[] CargoSettings = ["config.toml", "config"];

    public static bool IsKnown(string folder) => Makefile.Find(folder) is not null || IsCargo(folder);

    /// <summary>The command, and the same in words. <paramref name="network"/> is a file beside the source.</summary>
    public static (Launch Launch, string Text) Choose(
        Recipe recipe, Toolchain tools, string folder, string? network, Side side, int cores)
    {
        var makefile = Makefile.Find(folder);
        var variables = new Dictionary<string, string> { ["EXE"] = Output };
        if (network is not null)
        {
            variables["EVALFILE"] = network;
        }

        if (network is not null && makefile is { IsStockfishs: true })
        {
            File.Copy(network, Path.Combine(makefile.Folder, recipe.StockfishNetwork), overwrite: true);
        }

        // A command that names a compiler has made its choice.
        List<string> overrides = [];
        if (makefile is not null && !NamesACompiler().IsMatch(recipe.Command))
        {
            overrides.AddRange(
                makefile.Compilers(tools, folder).Select(one => Defines.AfterCompiler(one, recipe.Defines)));
        }

        if (network is not null && makefile is { IsStockfishs: false })
        {
            overrides.Add(EvalFile(makefile, network));
        }

        if (recipe.Command != "")
        {
            return (Shell(recipe.Command, folder, variables, overrides), recipe.Command);
        }

        if (makefile is null && !IsCargo(folder))
        {
            throw new InputException(
                $"{side} has no Makefile, at its top or in src, and no Cargo.toml; say how to build it, as in "
                + $"{side.Flag("build")} 'cmake -B out && cmake --build out'");
        }

        var launch = makefile is null ? Cargo(recipe, folder, variables, cores) : Make(makefile, overrides, cores);
        var text = string.Join(' ', launch.Arguments.Prepend(Path.GetFileNameWithoutExtension(launch.Program)));
        return (launch with { Variables = variables }, text);
    }

    private static bool IsCargo(string folder) => File.Exists(Path.Combine(folder, "Cargo.toml"));

    /// <summary>Makefiles hand it to a shell unquoted.</summary>
    private static string EvalFile(Makefile makefile, string network) => "EVALFILE="
        + (PlainPath().IsMatch(network) ? network : Path.GetRelativePath(makefile.Folder, network)).Replace('\\', '/');

    private static Launch Shell(
        string command, string folder, Dictionary<string, string> variables, List<string> overrides)
    {
        // Any make that the command starts takes these as if they were on its command line.
        var inherited = Environment.GetEnvironmentVariable("MAKEFLAGS");
        variables["MAKEFLAGS"] = $"{inherited} {string.Join(' ', overrides.Select(one => one.Replace(" ", "\\ ")))}";
        // On Windows it goes by the environment, since cmd has its own rules for quotes. And cmd expands only once.
        variables["BSPSA_BUILD"] = !OperatingSystem.IsWindows() ? command : WindowsVariable().Replace(command, use =>
            variables.GetValueOrDefault(use.Groups[1].Value.ToUpperInvariant())
            ?? Environment.ExpandEnvironmentVariables(use.Value));
        var launch = OperatingSystem.IsWindows()
            ? new Launch(Path.Combine(Environment.SystemDirectory, "cmd.exe"), ["/d", "/c", "%BSPSA_BUILD%"], folder)
            : new Launch("/bin/sh", ["-c", $"exec </dev/null; {command}"], folder);
        return launch with { Variables = variables };
    }

    private static Launch Make(Makefile makefile, List<string> overrides, int cores) => new(
        Tool("make", "mingw32-make", "gmake"),
        [$"-j{cores}", $"EXE={Output}", .. MakeTarget(makefile), .. overrides],
        makefile.Folder);

    private static string[] MakeTarget(Makefile makefile)
    {
        if (!makefile.IsStockfishs)
        {
            return [];
        }

        // Stockfish's first target only prints help. Before version 16.1, it could not find out the processor.
        var processor = RuntimeInformation.OSArchitecture == Architecture.Arm64 ? "armv8" : "x86-64-modern";
        var findsProcessor = makefile.Text.Contains("ARCH = native", StringComparison.Ordinal);
        return findsProcessor ? ["build"] : ["build", $"ARCH={processor}"];
    }

    private static Launch Cargo(Recipe recipe, string folder, Dictionary<string, string> variables, int cores)
    {
        variables["CARGO_BUILD_JOBS"] = $"{cores}";
        variables["CARGO_TARGET_DIR"] = Path.Combine(folder, "target");
        // RUSTFLAGS would replace the flags of a project's own settings.
        if (Environment.GetEnvironmentVariable("RUSTFLAGS") is null && !HasRustFlags(new DirectoryInfo(folder)))
        {
            variables["RUSTFLAGS"] = "-C target-cpu=native";
        }

        return new Launch(Tool("cargo"), ["build", "--release", .. Defines.ForCargo(recipe.Defines)], folder);
    }

    /// <summary>Cargo reads its settings in every folder from the crate's upwards.</summary>
    private static bool HasRustFlags(DirectoryInfo? folder)
    {
        if (folder is null)
        {
            return false;
        }

        var files = CargoSettings.Select(name => Path.Combine(folder.FullName, ".cargo", name)).Where(File.Exists);
        return files.Any(file => File.ReadAllText(file).Contains("rustflags", StringComparison.Ordinal))
            || HasRustFlags(folder.Parent);
    }

    private static string Tool(params string[] names) =>
        names.Select(Toolchain.Locate).OfType<string>().FirstOrDefault()
        ?? throw new InputException($"the build needs {names[0]}, which is not on PATH; install it");

    [GeneratedRegex(@"\b(CC|CXX|COMP|COMPCXX|COMPILER)=|clang|gcc|g\+\+|mingw(?!32-make)")]
    private static partial Regex NamesACompiler();

    [GeneratedRegex(@"%(\w+)%")]
    private static partial Regex WindowsVariable();

    [GeneratedRegex(@"^[\w/\\:.+-]+$")]
    private static partial Regex PlainPath();
}
