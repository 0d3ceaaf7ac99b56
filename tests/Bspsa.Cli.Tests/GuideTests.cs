using System.Text.RegularExpressions;

namespace Bspsa.Cli.Tests;

/// <summary>Runs the guide's commands on its engine, which tests/run downloads.</summary>
public sealed class GuideTests : IDisposable
{
    /// <summary>Debian leaves the tablebase prober out, and has it as a library.</summary>
    private const string Clone = """
        tar -xf "${ETHEREAL:?tests/run downloads it}"/*.orig.tar.* && cd [Ee]thereal*/
        mkdir src/fathom && touch src/fathom/tbprobe.c && echo '#include <tbprobe.h>' >src/fathom/tbprobe.h
        sed -i '/^LIBS/s/$/ -lfathom/' src/makefile
        git init -q -b main && git config user.name Test && git config user.email test@example.org
        git add -A && git commit -q -m Ethereal
        """;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task Its_commands_take_an_engine_from_no_options_to_a_merged_tune()
    {
        var guide = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "guide.md"));
        var commands =
            Regex.Matches(guide, @"^\$ ((?:.*\\\n)*.*)", RegexOptions.Multiline).Select(one => one.Groups[1].Value);
        _work.Environment["PATH"] =
            $"{Path.GetDirectoryName(Programs.Bspsa)}:{Environment.GetEnvironmentVariable("PATH")}";
        _work.Environment["GIT_CONFIG_GLOBAL"] = "/dev/null";

        await RunAsync(Clone);
        var said = "";
        foreach (var command in commands.Append("git log -1 --format=%s%n%b main"))
        {
            said += await RunAsync($"cd [Ee]thereal*/\n{command}");
        }

        var verdicts = Regex.Matches(guide, "^(proved|verdict): [^,\n]*", RegexOptions.Multiline);
        Assert.Equal(3, verdicts.Count);
        Assert.All(verdicts, line => Assert.Contains(line.Value, said));
        Assert.Matches(@"\nTune 2 values \(margins\)\n[\s\S]*\nBench: \d+\n+$", said);
    }

    private async Task<string> RunAsync(string script) =>
        (await _work.StartProgram("bash", "-e", "-c", $"exec 2>&1\n{script}").Ended()).Expect(0).Output;
}
