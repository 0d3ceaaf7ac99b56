using System.Net;

namespace Bspsa.Cluster.Tests;

/// <summary>What a coordinator must not do in silence.</summary>
public sealed class SurpriseTests : IDisposable
{
    private readonly Workspace _work = new();
    private readonly Server _server;

    public SurpriseTests()
    {
        _server = new Server(_work);
        _work.Write("p.csv", "name,start,min,max\nA,20,0,100\n");
    }

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_prefix_is_asked_about_at_a_terminal_and_resume_undoes_a_cancel()
    {
        await _server.Start("--no-play");
        await _server.Submit(JudgeTune("lmr-long", pairs: 5));
        async Task<string> AtTerminal(string answer)
        {
            var command = $"echo {answer} | script -qc \"'{Programs.Bspsa}' cancel lmr\" /dev/null";
            return (await _work.StartProgram("sh", "-c", command).Ended()).Output;
        }

        Assert.Contains("There is no 'lmr'. Cancel 'lmr-long'?", await AtTerminal("n"));
        Assert.Equal("running", (await _server.Status("lmr-long")).State);
        await AtTerminal("y");
        Assert.Equal("cancelled", (await _server.Status("lmr-long")).State);
        Assert.Contains("no machine is playing it", (await _work.Succeed("resume", "lmr")).Output);
        _server.StartWorker("attic", "--judge", Programs.Judge());
        await _server.UntilFinished("lmr-long");
    }

    [Fact]
    public async Task Sides_that_are_one_build_are_named_when_they_are_queued_and_a_cancel_there_is_undone()
    {
        var repository = SmallEngine.Create(_work);
        repository.Commit();
        repository.Commit("Change nothing");
        _work.Environment["BUILD_WAITS_FOR"] = _work.PathOf("go");
        await _server.Start();

        var queued = await _work.Run(
            "test", "--name", "t", "--repo", "small", "--base-ref=HEAD~", "--depth", "1", "--pairs", "1", "--detach");
        await _server.Change("t", "cancel");
        await _server.Change("t", "resume");
        _work.Write("go", "");

        queued.Expect(0, "warning: the two sides are the same engine");
        await _server.UntilFinished("t");
        Assert.Contains("Doubt | the two sides are the same engine", await _server.Get("/api/tunes/t"));
    }

    [Fact]
    public async Task A_test_that_passes_goes_on_at_the_longer_clock_and_a_busy_webhook_hears_of_both()
    {
        const int Refusals = 5;
        using var webhook = new Webhook(count => count <= Refusals ? 429 : 204);
        await _server.Start("--notify", webhook.Url, "--concurrency", "1");
        string[] test =
        [
            "test", "--name", "t", .. Programs.Engine(), "--new-option", "Skill=100", "--base-option", "Skill=0",
            "--depth", "1", "--sprt", "0,100", "--seed", "1",
        ];

        await _work.Succeed(test);
        await Polling.Until(() => Task.FromResult(webhook.Posts.Count == Refusals + 1), "the first was told");
        await _work.Succeed([.. test, "--then", "600+1", "--detach"]);
        await Polling.Until(() => Task.FromResult($"{webhook.Posts.Last()}".Contains("t-at-600")), "both were told");

        Assert.Matches(@"(?s)D=1.*600\.0\+1\.00s", (await _work.Succeed([.. test, "--then", "600+1"])).Output);
    }

    [Fact]
    public async Task Revoke_says_that_it_does_nothing_without_tls()
    {
        await _server.Start("--no-play");
        await _work.Succeed("invite", "--name", "attic");

        (await _work.Run("revoke", "attic")).Expect(0, "has no effect on workers", "--tls");
    }

    [Fact]
    public async Task A_full_disk_is_answered_with_503()
    {
        const string Small = "mkdir disk && mount -t tmpfs -o size=4m none disk && exec \"$@\"";
        await _server.StartUnder(
            ["unshare", "--map-root-user", "--mount", "sh", "-c", Small, "sh"], "--no-play", "--data", "disk");
        var disk = $"/proc/{_server.Process.Id}/root{_work.PathOf("disk")}";
        _work.Write(".bspsa/private/token", File.ReadAllText($"{disk}/private/token"));
        Assert.Throws<IOException>(() => File.WriteAllBytes($"{disk}/filler", new byte[5 << 20]));
        var repository = SmallEngine.Create(_work);
        repository.Commit();

        var (code, body) = await _server.TryPost(
            "/api/tunes?detach", new { repo = "small", param = "RookValue", depth = 1, pairs = 1 });

        Assert.Equal(HttpStatusCode.ServiceUnavailable, code);
        Assert.Contains("Is the disk full?", body);
    }

    [Fact]
    public async Task PostgreSQL_is_reached_and_verified_as_psql_would()
    {
        await using var postgres = new Postgres(_work);
        await postgres.Create();
        var wrong = _work.Write("wrong.pem", await postgres.UseTls());
        var right = _work.Write("right.pem", await postgres.UseTls());
        var keywords = $"host=127.0.0.1 port={new Uri(postgres.Url).Port} user=tuner password={Postgres.Password}";
        Task<Outcome> Status(string address) => _work.Run("status", "--db", address);

        (await Status($"{postgres.Url}?sslmode=require&sslrootcert={wrong}")).Expect(2, "certificate");
        (await Status($"{keywords} dbname=postgres sslmode=require sslrootcert={right}")).Expect(2, "holds no tunes");
        (await Status(postgres.SocketUrl)).Expect(2, "holds no tunes");
        var refused = (await Status($"{keywords} dbname=absent")).Expect(2, "absent");
        Assert.DoesNotContain(Postgres.Password, refused.Errors);
    }

    private static object JudgeTune(string name, int pairs) =>
        new { name, pairs, judge = Programs.Judge(), @params = "p.csv" };
}
