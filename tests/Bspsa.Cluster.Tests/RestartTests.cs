using Bspsa.Cluster.Security;

namespace Bspsa.Cluster.Tests;

public sealed class RestartTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task Serve_carries_on_every_unfinished_tune_and_its_worker_comes_back()
    {
        var hold = _work.Write("hold", "");
        var judge = Programs.Judge("fault=wait", "after=3", $"while={hold}");
        var begun = _work.Start(
            "tune", "--name", "begun", "--judge", judge, "--params", _work.TwoParameters(), "--pairs", "20",
            "--concurrency", "1");
        await begun.Until(() => _work.Has("hold.waiting"), "it had played three pairs");
        begun.Send(Signal.Kill);
        await begun.Ended();

        var server = new Server(_work);
        var worker = server.StartWorker("w", "--judge", $"{judge} log=worker");
        await server.Start("--no-play");
        await server.Until("begun", status => status is { Pairs.Done: 6, Workers: [{ Playing: 1 }] });
        await server.Submit(new { name = "resting", judge, @params = _work.TwoParameters(), pairs = 20 });
        await server.Change("resting", "pause");
        server.Process.Send(Signal.Terminate);
        (await server.Process.Ended()).Expect(143);

        // The pair in progress ends while no coordinator is there, and must not be played again.
        File.Delete(hold);
        await worker.UntilItSays("lost the coordinator");
        await server.Start("--no-play");
        await server.UntilFinished("begun");
        (await _work.Pairs("begun")).AssertEachTicketOnce(20);
        Assert.Equal(17, _work.Heard("worker").Count);
        Assert.Equal("paused", (await server.Status("resting")).State);
    }

    [Fact]
    public async Task Results_that_wait_for_a_failed_tune_leave_the_cores_to_others()
    {
        var server = new Server(_work);
        var hold = _work.Write("hold", "");
        var engine = _work.Wrapper("engine", "");
        var own = _work.Wrapper("own", $"fault=wait at=ucinewgame after=6 while={hold}");
        var worker = server.StartWorker("w", "--engine", own, "--judge", Programs.Judge());
        await server.Start("--no-play");
        await server.Submit(new { name = "first", engine, param = "Skill", depth = 1, pairs = 30 });
        await worker.Until(() => _work.Has("hold.waiting"), "a pair is in progress");
        server.Process.Dispose();
        File.Delete(hold);

        _work.Wrapper("engine", "crlf");
        await server.Start("--no-play");
        await server.Until("first", status => status.State == "failed");
        await server.Submit(
            new { name = "second", judge = Programs.Judge(), @params = _work.TwoParameters(), pairs = 9 });
        await server.UntilFinished("second");

        await server.Change("first", "resume", new Dictionary<string, bool> { ["accept-changed-files"] = true });
        await server.UntilFinished("first");
        (await _work.Pairs("first")).AssertEachTicketOnce(30);
    }

    [Fact]
    public async Task Distant_workers_all_play_again_after_half_of_them_restart_and_after_the_coordinator_does()
    {
        var server = new Server(_work);
        await server.Start("--no-play", "--tls");
        await _work.Succeed("invite");
        await server.Submit(new { name = "t", judge = "true", @params = _work.TwoParameters(), pairs = 999_999 });
        await using var fleet = await Fleet.StartAsync(
            24,
            server.ClusterPort,
            Outcome.Parse<Credentials>(_work.Read("bspsa.invite")),
            roundTrip: TimeSpan.FromMilliseconds(150),
            pairTime: TimeSpan.FromSeconds(1));
        await Eventually.True(fleet.AllPlayAgain(), "all play");

        foreach (var member in fleet.Members.Take(12))
        {
            member.Restart();
        }

        await Eventually.True(fleet.AllPlayAgain(), "all play after half restart");
        await server.Until("t", status => status.Workers.Length == 24);
        server.Process.Dispose();
        await server.Start("--no-play", "--tls");
        await Eventually.True(fleet.AllPlayAgain(), "all play after the coordinator restarts");
        Assert.Distinct((await _work.Pairs("t")).Select(pair => pair.Ticket));
    }

    [Fact]
    public async Task Serve_completes_the_PGN_file_of_a_tune_that_had_finished()
    {
        var skill = _work.Write("skill.csv", "name,start,min,max\nSkill,30,0,100\n");
        await _work.Succeed(
            ["tune", .. Programs.Engine(), "--params", skill, "--depth", "1", "--pairs", "4", "--pgn", "games.pgn"]);
        var whole = _work.Read("games.pgn");
        _work.Write("games.pgn", whole[..(whole.Length / 2)]);

        await new Server(_work).Start("--no-play");
        await Eventually.True(() => new FileInfo(_work.PathOf("games.pgn")).Length == whole.Length, "it was complete");
        Assert.Equal(whole, _work.Read("games.pgn"));
    }
}
