using System.Runtime.InteropServices;

namespace Bspsa.Matches.Processes;

/// <summary>A program to start, by its full path. No shell ever sees it.</summary>
internal sealed record Launch(string Program, IReadOnlyList<string> Arguments, string Directory)
{
    /// <summary>Added to our own environment.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>Its stderr is read as part of its stdout.</summary>
    public bool MergesErrors { get; init; }

    /// <summary>The same, but a .NET assembly is given to the runtime that we run on.</summary>
    public static Launch Of(string program, IReadOnlyList<string> arguments, string directory)
    {
        if (!IsAssembly(program))
        {
            return new Launch(program, arguments, directory);
        }

        var host = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";
        var dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..", host));
        // A release archive has no dotnet, and its sample engine has a starter of its own.
        var starter = program[..^".dll".Length] + Path.GetExtension(host);
        return !File.Exists(dotnet) && File.Exists(starter)
            ? new Launch(starter, arguments, directory)
            : new Launch(dotnet, [program, .. arguments], directory);
    }

    public static bool IsAssembly(string program) => program.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);
}
