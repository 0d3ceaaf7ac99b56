using System.Net;
using System.Text.Json;

namespace Bspsa.Cluster.Tests;

/// <summary>One coordinator with four slots.</summary>
public sealed class PlayingServer : IAsyncLifetime, IDisposable
{
    public PlayingServer() => Server = new Server(Work);

    internal Workspace Work { get; } = new();

    internal Server Server { get; }

    public Task InitializeAsync() => Server.Start("--concurrency", "4", "--name", "home");

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Work.Dispose();
}

public sealed class QueueTests(PlayingServer shared) : IClassFixture<PlayingServer>
{
    private const int Endless = 1_000_000;

    private readonly Workspace _work = shared.Work;
    private readonly Server _server = shared.Server;

    [Fact]
    public async Task Tunes_share_the_slots_by_priority()
    {
        await Submit("low", Endless, Programs.Judge("delay=200"), priority: 1);
        await Submit("high", Endless, Programs.Judge("delay=200"), priority: 3);
        await Polling.Until(async () => (await Playing("low"), await Playing("high")) == (1, 3), "they play 1 and 3");

        await _server.Change("high", "cancel");
        await _server.Until("low", status => status.Workers is [{ Playing: 4 }]);
        await _server.Change("low", "cancel");
    }

    [Fact]
    [Trait("Speed", "Quick")]
    public async Task A_tune_is_paused_resumed_extended_and_cancelled()
    {
        var hold = _work.Write("hold", "");
        await Submit("t", 30, Programs.Judge("fault=wait", $"while={hold}"));
        await _server.Until("t", status => status.Workers is [{ Playing: 4 }]);
        Assert.Contains("paused", (await _work.Succeed("pause", "t")).Output);
        File.Delete(hold);
        var paused = await _server.Until("t", status => status is { Workers: [{ Playing: 0 }], Pairs.Done: >= 4 });
        Assert.Equal(("paused", 4), (paused.State, paused.Pairs.Done));

        await _work.Succeed("extend", "t", "--pairs", "40");
        Assert.Equal("paused", (await _server.Status("t")).State);
        await _work.Succeed("resume", "t");
        Assert.Equal(new Progress(40, 40), (await _server.UntilFinished("t")).Pairs);
        await _server.Change("t", "extend", new { pairs = 50 });
        await _server.UntilFinished("t");
        (await _work.Pairs("t", "--server", _server.Url)).AssertEachTicketOnce(50);

        await _server.Change("t", "extend", new { pairs = Endless });
        await _work.Succeed("cancel", "t");
        Assert.Equal("cancelled", (await _work.Status("t", "--server", _server.Url)).State);
        Assert.Contains("was cancelled", (await _server.TryPost("/api/tunes/t/pause", new { })).Body);
    }

    [Fact]
    public async Task A_failing_tune_leaves_another_alone_and_can_be_resumed()
    {
        var broken = _work.Write("broken", "");
        await Submit("healthy", Endless, Programs.Judge("delay=200"));
        await Submit("failing", 10, Programs.Judge("fault=crash", $"while={broken}"));
        var failed = await _server.Until("failing", status => status.State == "failed");
        Assert.Contains("last words", failed.Reason);
        var done = (await _server.Status("healthy")).Pairs.Done;
        await _server.Until("healthy", status => status.Pairs.Done > done + 4);

        File.Delete(broken);
        await _server.Change("failing", "resume");
        await _server.UntilFinished("failing");
        await _server.Change("healthy", "cancel");
    }

    [Fact]
    public async Task A_refused_change_leaves_the_tune_running()
    {
        var engine = _work.Wrapper("engine", $"fault=slow at=ucinewgame pause=300 while={_work.PathOf("slow")}");
        await _server.Submit(new { name = "kept", engine, param = "Skill", depth = 1, pairs = Endless });

        // Only from now on, since planning begins dozens of games to try the engine.
        _work.Write("slow", "");
        var (code, body) = await _server.TryPost(
            "/api/tunes", new { name = "kept", pgn = _work.Write("taken.pgn", "mine") });
        Assert.True(code == HttpStatusCode.BadRequest && body.Contains("taken.pgn"), body);

        var done = (await _server.Status("kept")).Pairs.Done;
        await _server.Until("kept", status => status.State == "running" && status.Pairs.Done > done);
        await _server.Change("kept", "cancel");
    }

    [Fact]
    public async Task A_tune_is_verified_at_its_end_and_on_request()
    {
        await _work.Succeed(
            "submit", "--name", "v", "--judge", Programs.Judge(), "--params", _work.TwoParameters(), "--pairs", "150",
            "--seed", "1", "--verify");
        var tune = await _server.Until("v", status => status.Verification?.State == "finished");
        Assert.Equal("passed", tune.Verification!.Verdict);

        var again = (await _work.Run("verify", "v", "--pairs", "30", "--json")).Expect(0, "the coordinator runs it");
        Assert.Equal(("stronger", 30), (again.Json<MatchReport>().Verdict, again.Json<MatchReport>().Pairs.Done));
    }

    [Fact]
    public async Task Health_metrics_and_logs_are_for_machines_to_read()
    {
        await Submit("say \"hi\"", 7, Programs.Judge());
        await _server.UntilFinished(Uri.EscapeDataString("say \"hi\""));

        Assert.StartsWith("""{"status":"ok","role":"active",""", await _server.Get("/health"));
        var metrics = (await _server.Get("/metrics")).Split('\n');
        string[] expected = ["""bspsa_pairs_total{tune="say \"hi\""} 7""", "bspsa_workers 1", "bspsa_store_up 1"];
        Assert.All(expected, line => Assert.Contains(line, metrics));
        var logged = _server.Process.Errors.Split('\n').SkipLast(1).Select(line => JsonElement.Parse(line));
        Assert.Contains(logged, entry =>
            entry.GetProperty("State").TryGetProperty("Tune", out var tune) && tune.GetString() == "say \"hi\"");
    }

    [Theory]
    [InlineData("/api/tunes", "[", HttpStatusCode.BadRequest, "must be a JSON object")]
    [InlineData("/api/tunes", """{"pairs": null}""", HttpStatusCode.BadRequest, "must be a JSON object")]
    [InlineData("/api/tunes", """{"pairs": [[1]]}""", HttpStatusCode.BadRequest, "must be a JSON object")]
    [InlineData("/api/tunes", """{"pairs": []}""", HttpStatusCode.BadRequest, "pairs")]
    [InlineData("/api/tunes", """{"pars": 1}""", HttpStatusCode.BadRequest, "pairs")]
    [InlineData("/api/tunes", """{"name": "a/b"}""", HttpStatusCode.BadRequest, "characters")]
    [InlineData("/api/tunes", """{"judge": ""}""", HttpStatusCode.BadRequest, "name a program")]
    [InlineData("/api/tunes", """{"params": "a\u0000b"}""", HttpStatusCode.BadRequest, "errors")]
    [InlineData("/api/tunes", "{}", HttpStatusCode.BadRequest, "--engine")]
    [InlineData("/api/tunes/absent/pause", "{}", HttpStatusCode.NotFound, "there is no tune")]
    public async Task A_bad_request_is_explained(string path, string body, HttpStatusCode code, string said)
    {
        var answer = await _server.Send(path, body, ("Authorization", $"Bearer {_server.Token}"));
        Assert.True(answer.Code == code && answer.Body.Contains(said), $"{answer}");
    }

    private Task Submit(string name, int pairs, string judge, int priority = 1) =>
        _server.Submit(new { name, pairs, judge, priority, @params = _work.TwoParameters() });

    private async Task<int> Playing(string tune) => (await _server.Status(tune)).Workers.Sum(worker => worker.Playing);
}
