namespace Bspsa.Cluster.Tests;

public sealed class ImproveTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_coordinator_takes_every_step_through_a_pause_and_a_kill_and_tells_the_webhook_once()
    {
        var repository = NumberEngine.Create(_work);
        repository.Commit();
        using var webhook = new Webhook(_ => 204);
        var server = new Server(_work);
        await server.Start("--no-play", "--notify", webhook.Url);
        string[] improve =
        [
            "improve", "--name", "t", "--repo", NumberEngine.Folder, "--hours", "1", "--pairs", "100", "--depth", "1",
            "--params", NumberEngine.Parameters(_work, ("rook_value", 110, 900)), "--hold", "10", "--no-check",
            "--seed", "1", "--json",
        ];
        await _work.Succeed([.. improve, "--detach"]);
        await server.Until("t", status => status is { State: "running", Improvement.Step: "tuning" });

        // From now on only the worker can build.
        _work.Write("hold-builds", "");
        _work.Environment["BSPSA_CACHE"] = _work.PathOf("other");
        _work.Environment["MAKEFLAGS"] = $"TEST_WORKSPACE={_work.PathOf("other")}";
        server.StartWorker("willing", "--accept-builds");
        _work.Environment.Clear();
        await server.Until("t", status => status is { State: "building", Improvement.Step: "committing" });
        await server.Change("t", "pause");
        await server.Until("t", status => status is { State: "paused", Improvement.Step: "committing" });
        await server.Change("t", "resume");
        await server.Until("t", status => status.State == "building");
        server.Process.Dispose();
        File.Delete(_work.PathOf("hold-builds"));
        await server.Start("--no-play", "--notify", webhook.Url);
        await server.UntilFinished("t");

        var job = (await _work.Succeed(improve)).Json<Improvement>();
        Assert.Equal(("passed", "bspsa/t"), (job.Verdict, job.Branch));
        Assert.Contains(job.Lines[0].After, repository.Git("show", "bspsa/t:main.c"));
        Assert.Single(Outcome.Parse<LiveStatus[]>(await server.Get("/api/tunes")));
        await Eventually.True(() => !webhook.Posts.IsEmpty, "the webhook was told");
        Assert.Contains("passed, bspsa/t", Assert.Single(webhook.Posts).GetProperty("text").GetString());
    }
}
