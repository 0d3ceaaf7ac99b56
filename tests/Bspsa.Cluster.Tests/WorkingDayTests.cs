using System.Net;

namespace Bspsa.Cluster.Tests;

/// <summary>Branches that are queued, left alone, and read about later.</summary>
public sealed class WorkingDayTests : IDisposable
{
    private const string Hostile = "@everyone <!channel> <@U1> [x](https://example.org) `a` & \u001b[2J";

    private readonly Workspace _work = new();
    private readonly Server _server;
    private readonly Repository _repository;

    public WorkingDayTests()
    {
        _server = new Server(_work);
        _repository = SmallEngine.Create(_work);
        _repository.Commit("Begin");
        _work.Environment["BUILD_WAITS_FOR"] = _work.PathOf("go");
    }

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task Queued_tests_take_turns_keep_their_commits_and_can_be_paused_or_cancelled()
    {
        await _server.Start("--concurrency", "1");
        var commits = "abcd".Select(name => Branch($"{name}", $"Try {name}")).ToList();
        foreach (var name in "abcd")
        {
            Assert.Matches($"^try-{name}: (queued|building), test at ", (await Queue($"{name}")).Output);
        }

        await Queue("b");
        (await _work.Run([.. Test("b"), "--seed", "1"])).Expect(2, "is being built with other settings");
        Assert.Equal(["try-d queued", "try-c queued", "try-b queued", "try-a building"], await Listed());
        (await _work.Run("export", "try-b")).Expect(2, "has not been built");
        var removal = _server.TryPost("/api/tunes/try-b/remove", new { });
        (await _work.Run("remove", "try-b", "--yes")).Expect(2, "is being run");
        Assert.Equal(HttpStatusCode.Conflict, (await removal).Code);

        await _work.Succeed("cancel", "try-a");
        await _work.Succeed("pause", "try-c");
        _repository.Git("checkout", "b");
        _repository.With("README", "The branch moves on.").Commit();
        _server.Process.Dispose();
        await _server.Start("--concurrency", "1");
        _work.Write("go", "");
        await Task.WhenAll(_server.UntilFinished("try-b"), _server.UntilFinished("try-d"));

        Assert.Equal(["try-d finished", "try-c paused", "try-b finished", "try-a cancelled"], await Listed());
        Assert.Contains($"\"commit\":\"{commits[1]}\"", await _server.Get("/api/tunes/try-b"));
        Assert.Matches(
            @"\ntry-b +\d{4}-\d\d-\d\d \d\d:\d\d +finished +test +4/4 pairs \(100%\) +"
            + @"\S+ ± \S+ Elo, inconclusive +Try b\n",
            (await _work.Succeed("status")).Output);
        (await _work.Run("extend", "try-a", "--pairs", "9")).Expect(2, "was cancelled");
        await _work.Succeed("resume", "try-c");
        await _server.UntilFinished("try-c");
        await _work.Succeed("remove", "try-a", "--yes");
        Assert.Equal(["try-d finished", "try-c finished", "try-b finished"], await Listed());
    }

    [Fact]
    public async Task A_failed_build_keeps_the_end_of_its_log_and_each_ending_is_posted_once_as_text()
    {
        using var webhook = new Webhook(count => count == 1 ? 500 : 204);
        _work.Write("go", "");
        await _server.Start("--concurrency", "1", "--notify", webhook.Url);
        Branch("good", Hostile);
        _repository.Git("checkout", "-b", "bad", "main");
        _repository.With("src/main.c", "#error no such idea").Commit("Break it");

        await Queue("bad");
        Assert.Contains("no such idea", (await _server.Until("try-bad", status => status.State == "failed")).Reason);
        await Eventually.True(() => webhook.Posts.Count == 2, "the failure was posted again");
        _server.Process.Dispose();
        Assert.Contains("no such idea", (await _work.Status("try-ba")).Reason);
        await _server.Start("--concurrency", "1", "--notify", webhook.Url);
        await Queue("good");
        await Eventually.True(() => webhook.Posts.Count == 3, "the verdict was posted");

        var failure = webhook.Posts.First();
        var verdict = webhook.Posts.Last();
        Assert.Matches(
            "(?s)^try-bad: failed, test at .*Break it.*no such idea", failure.GetProperty("text").GetString());
        Assert.Equal("""{"parse":[]}""", verdict.GetProperty("allowed_mentions").GetRawText());
        Assert.Contains(
            "\n@\u200beveryone &lt;!channel&gt; &lt;@\u200bU1&gt; [x](https:\u200b//example.org) `a` &amp; [2J\n",
            verdict.GetProperty("text").GetString(),
            StringComparison.Ordinal);
        Assert.Matches(
            @"(?s)^try-good: finished.*\\<!channel\\> .* \\\[x\\\]\(.* ± .* Elo, inconclusive$",
            verdict.GetProperty("content").GetString());
        (await _work.Run("status", "try-")).Expect(2, "'try-' begins 2 names");
        (await _work.Run("remove", "try-ba", "--yes")).Expect(2, "did you mean 'try-bad'");
        Assert.Equal(HttpStatusCode.NotFound, (await _server.TryPost("/api/tunes/try-ba/remove", new { })).Code);
    }

    [Fact]
    public async Task A_webhook_that_never_answers_holds_nothing_up()
    {
        using var webhook = new Webhook(_ => null);
        await _server.Start("--notify", webhook.Url);
        foreach (var name in new[] { "one", "two" })
        {
            await _server.Submit(new { name, pairs = 2, judge = Programs.Judge(), @params = _work.TwoParameters() });
            await Eventually.True(
                () => webhook.Posts.Any(post => $"{post}".Contains($"{name}: finished")), "it was posted");
        }

        // A sender that waited would have given up on the first before it sent the second.
        Assert.DoesNotContain("was not told", _server.Process.Errors);
        _server.Process.Send(Signal.Terminate);
        Assert.DoesNotContain(Webhook.Secret, (await _server.Process.Ended()).Errors);
    }

    [Fact]
    public async Task The_list_pages_and_filters_and_an_exact_name_beats_a_longer_one()
    {
        await _server.Start("--concurrency", "2");
        Task Submit(string name, int pairs) =>
            _server.Submit(new { name, pairs, judge = Programs.Judge("delay=5"), @params = _work.TwoParameters() });
        await Submit("resting", 1_000_000);
        await _server.Change("rest", "pause");
        await Submit("busy", 1_000_000);
        foreach (var number in Enumerable.Range(1, 25))
        {
            await Submit($"t{number}", 1);
            await _server.UntilFinished($"t{number}");
        }

        var newest = Enumerable.Range(1, 25).Reverse().Select(number => $"t{number} finished").ToList();
        Assert.Equal(["busy running", "resting paused", .. newest], await Listed());
        Assert.Equal(newest[^2..], await Listed("--page", "2", "--server", _server.Url));
        Assert.Equal([.. newest[..6], "t2 finished"], await Listed("--filter", "T2"));
        Assert.Equal(["resting paused"], await Listed("--state", "paused"));
        Assert.EndsWith("--page 2 lists more.\n", (await _work.Succeed("status")).Output);
        Assert.Equal("t2", (await _work.Status("t2")).Name);
        Assert.Equal(HttpStatusCode.BadRequest, (await _server.Send("/api/tunes?count=-1")).Code);
    }

    private static string[] Test(string branch) =>
    [
        "test", "--detach", "--name", $"try-{branch}", "--repo", "small", "--ref", branch, "--base-ref", "main",
        "--depth", "1", "--pairs", "4",
    ];

    private Task<Outcome> Queue(string branch) => _work.Succeed(Test(branch));

    private string Branch(string name, string subject)
    {
        _repository.Git("checkout", "-b", name, "main");
        return _repository.With("NOTES", name).Commit(subject);
    }

    private async Task<IEnumerable<string>> Listed(params string[] flags) =>
        (await _work.Succeed(["status", "--json", .. flags])).Json<Status[]>().Select(one => $"{one.Name} {one.State}");
}
