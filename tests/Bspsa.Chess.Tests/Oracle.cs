using System.Diagnostics;

namespace Bspsa.Chess.Tests;

/// <summary>Runs an independent chess program to check ours against.</summary>
internal static class Oracle
{
    public static async Task<(string Output, string Errors)> Run(string program, string arguments, string input)
    {
        var path = $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/games"
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
            .FirstOrDefault(File.Exists);
        Assert.True(path is not null, $"{program} is not on PATH or in /usr/games; tests/run installs it.");

        using var process = Process.Start(new ProcessStartInfo(path, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        return (await output, await errors);
    }
}
