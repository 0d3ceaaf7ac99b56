namespace Bspsa.Cli.Tests;

public sealed class DataFolderTests : WorkspaceTests
{
    [Theory]
    [InlineData(".bspsa", "p.csv skill.csv")]
    [InlineData(".", ".gitignore p.csv skill.csv")]
    public async Task Git_stages_nothing_of_it_and_all_else(string folder, string staged)
    {
        var repository = new Repository(Work.Folder);

        await Work.Succeed([.. JudgeTune(1), "--data", folder]);
        await Work.Succeed("token", "--data", folder);

        repository.Git("add", "--all");
        Assert.Equal(staged.Split(' '), repository.Git("ls-files").Split('\n'));
    }

    [Fact]
    public async Task An_old_store_is_ignored_once_it_is_opened_and_a_users_own_list_is_left_alone()
    {
        var repository = new Repository(Work.Folder).With("shared/.gitignore", "*.log\n").With(".bspsa/private/t", "t");
        File.Copy(
            Path.Combine(AppContext.BaseDirectory, "stores", "format-2", "bspsa.db"), Work.PathOf(".bspsa/bspsa.db"));

        await Work.Succeed("status");
        await Work.Succeed([.. JudgeTune(1), "--data", "shared"]);
        await Work.Succeed("token", "--data", "shared");

        repository.Git("add", "--all");
        Assert.DoesNotMatch(@"\.bspsa|private", repository.Git("ls-files"));
        Assert.Equal("*.log\n", Work.Read("shared/.gitignore"));
    }
}
