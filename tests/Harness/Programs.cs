using System.Runtime.InteropServices;

namespace Bspsa.Harness;

/// <summary>The programs that tests run.</summary>
internal static class Programs
{
    /// <summary>tests/run names the release archive's, which is what users get and starts in half the time.</summary>
    public static string Bspsa { get; } =
        Environment.GetEnvironmentVariable("BSPSA_UNDER_TEST") ?? Path.Combine(AppContext.BaseDirectory, "bspsa");

    public static string TestEngine { get; } = Path.Combine(AppContext.BaseDirectory, "bspsa-test-engine");

    /// <summary>Where the programs that need .NET find it.</summary>
    public static string DotnetRoot { get; } = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());

    /// <summary>A value for <c>--judge</c>: the test engine as a judge, with these arguments.</summary>
    public static string Judge(params string[] arguments) =>
        $"\"{TestEngine}\" judge{string.Concat(arguments.Select(argument => $" '{argument}'"))}";

    /// <summary>The flags that name the test engine, with these arguments.</summary>
    public static string[] Engine(params string[] arguments) =>
        ["--engine", TestEngine, .. arguments.SelectMany(argument => new[] { "--engine-arg", argument })];

    /// <summary>A file of the repository's config folder.</summary>
    public static string Config(string name) => Path.Combine(AppContext.BaseDirectory, "config", name);

    public static string Installed(string name)
    {
        var path = $"{Environment.GetEnvironmentVariable("PATH")}:/usr/games:/usr/sbin".Split(':')
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.True(path is not null, $"{name} is not on PATH or in /usr/games; tests/run installs it.");
        return path;
    }
}
