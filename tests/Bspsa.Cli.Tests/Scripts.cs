namespace Bspsa.Cli.Tests;

/// <summary>Commands as a user would type them.</summary>
internal static class Scripts
{
    /// <summary>With bspsa on the PATH. Each command must succeed, and all that they print is returned.</summary>
    public static async Task<string> RunScript(this Workspace work, string script)
    {
        work.PutOnPath(Path.GetDirectoryName(Programs.Bspsa)!);
        work.Environment["GIT_CONFIG_GLOBAL"] = "/dev/null";
        var outcome = await work.StartProgram("bash", "-e", "-c", $"exec 2>&1\n{script}").Ended();
        return outcome.Expect(0).Output;
    }
}
