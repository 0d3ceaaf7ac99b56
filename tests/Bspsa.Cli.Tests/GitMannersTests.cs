namespace Bspsa.Cli.Tests;

/// <summary>What git's own settings and states ask of us.</summary>
public sealed class GitMannersTests : WarmTests
{
    private static readonly string[] Apply = ["apply", "t", "--source", "small", "--commit"];

    private readonly Repository _repository;

    public GitMannersTests()
    {
        _repository = SmallEngine.Create(Work);
        _repository.Git("config", "user.name", "Test");
        _repository.Git("config", "user.email", "test@example.org");
        _repository.Commit();
        Work.Write("moved.csv", "name,start,min,max\nRookValue,500,490,510\n");
    }

    [Fact]
    public async Task A_url_is_fetched_where_bare_repositories_must_be_named()
    {
        Work.Environment["GIT_CONFIG_GLOBAL"] = Work.Write("gitconfig", "[safe]\nbareRepository = explicit\n");

        await TuneAsync($"file://{_repository.Folder}");

        Assert.Equal("finished", (await Work.Status("t")).State);
    }

    [Fact]
    public async Task A_token_in_a_url_is_not_repeated_by_gits_error()
    {
        var git = Work.Write("bin/git", "#!/bin/sh\necho unable to access $* >&2\ncase $* in *fetch*) exit 1; esac");
        (await Work.StartProgram("chmod", "+x", git).Ended()).Expect(0);
        Work.PutOnPath(Work.PathOf("bin"));

        var check = await Work.RunAlone("check", "--repo", "https://s3cret@127.0.0.1/e.git", "--param", "A");

        check.Expect(2, "unable to access", "https://***@127.0.0.1/e.git");
        Assert.DoesNotContain("s3cret", check.Errors);
    }

    [Fact]
    public async Task A_merge_is_refused_before_the_build_and_a_detached_head_is_named()
    {
        await TuneAsync("small");
        var mergeHead = Work.Write("small/.git/MERGE_HEAD", _repository.Git("rev-parse", "HEAD"));

        (await Work.Run(Apply)).Expect(1, "a merge is in progress");
        Assert.Equal("begun\n", Work.Read("builds"));

        File.Delete(mergeHead);
        _repository.Git("switch", "--quiet", "--detach");
        (await Work.Run(Apply)).Expect(0, "HEAD is detached", "committed as");
    }

    [Fact]
    public async Task A_signal_during_a_hook_leaves_no_change_no_lock_and_no_orphan()
    {
        await TuneAsync("small");
        var parent = _repository.Git("rev-parse", "HEAD");
        var hook = Work.Write("small/.git/hooks/pre-commit", "#!/bin/sh\ntouch ../hooked\nsleep 600\n");
        (await Work.StartProgram("chmod", "+x", hook).Ended()).Expect(0);
        var apply = Work.Start(Apply);
        await apply.Until(() => Work.Has("hooked"), "the hook ran");

        apply.Send(Signal.Terminate);

        (await apply.Ended()).Expect(143, "Nothing is committed, and the files are as they were");
        await Work.UntilNothingRuns();
        Assert.Equal(parent, _repository.Git("rev-parse", "HEAD"));
        Assert.Equal("", _repository.Git("status", "--porcelain"));
        Assert.Empty(Directory.GetFiles(Work.PathOf("small/.git"), "*.lock"));
    }

    private Task<Outcome> TuneAsync(string repo) =>
        Work.Succeed([.. Tune(1), "--repo", repo, "--params", "moved.csv", "--depth", "1"]);
}
