using System.Text.RegularExpressions;

namespace Bspsa.Cli.Tests;

public sealed partial class HelpTests : IDisposable
{
    private readonly Workspace _space = new();

    [Fact]
    public async Task Every_command_has_help_with_an_example_whose_flags_it_takes()
    {
        var listing = (await _space.Succeed("--help")).Output.Split("Commands:")[1].Split("Examples:")[0];
        var commands = Command().Matches(listing).Select(match => match.Groups[1].Value).ToList();
        HashSet<string> promised =
        [
            "tune", "status", "export", "match", "verify", "report", "calibrate", "simulate", "serve", "worker",
            "invite", "submit", "pause", "resume", "extend", "cancel", "init", "demo", "token", "check",
            "revoke", "repair",
        ];
        Assert.Superset(promised, commands.ToHashSet());

        foreach (var command in commands)
        {
            var help = (await _space.Succeed(command, "--help")).Output.Split("Examples:");
            Assert.Contains($"bspsa {command}", help[1], StringComparison.Ordinal);
            Assert.All(
                Flag().Matches(help[1]),
                flag => Assert.Contains($"  {flag.Value} ", help[0], StringComparison.Ordinal));
        }
    }

    [Fact]
    public async Task The_version_is_printed() =>
        Assert.Matches(@"^\d+\.\d+\.\d+", (await _space.Succeed("--version")).Output);

    public void Dispose() => _space.Dispose();

    [GeneratedRegex(@"^  ([a-z]+)", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"--[a-z-]+")]
    private static partial Regex Flag();
}
