using System.Text.RegularExpressions;

namespace Bspsa.Cli.Tests;

/// <summary>Runs the guide's commands, on an engine and a budget that take seconds and not hours.</summary>
public sealed class GuideTests : WorkspaceTests
{
    private const string GuideBudget = "--hours 2 --tc 1+0.01";

    [Fact]
    public async Task Its_commands_take_an_unedited_engine_to_a_merged_commit()
    {
        var repository = NumberEngine.Create(Work);
        repository.Commit();
        var parameters = NumberEngine.Parameters(Work, ("rook_value", 110, 900));
        var quickBudget =
            $"--hours 1 --pairs 100 --depth 1 --params '{parameters}' --hold 10 --no-check --seed 1 --concurrency 1";
        var guide = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "guide.md"));
        var commands = Regex.Matches(guide, @"^\$ (.*)", RegexOptions.Multiline).Select(one => one.Groups[1].Value);
        var script = string.Join('\n', commands).Replace(GuideBudget, quickBudget);

        var said = await Work.RunScript($"cd {NumberEngine.Folder}\n{script}");

        Assert.Equal(3, Regex.Count(guide, "^plan: ", RegexOptions.Multiline));
        Assert.Matches("plan: Tune .*\nplan: Test the result against .*\nplan: After a pass, play at ", said);
        Assert.Contains("verdict: passed", said);
        Assert.DoesNotContain("rook_value = 110;", repository.Git("show", "main:main.c"));
    }
}
