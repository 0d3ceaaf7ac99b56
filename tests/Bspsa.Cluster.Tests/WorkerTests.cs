using System.Globalization;

namespace Bspsa.Cluster.Tests;

public sealed class WorkerTests : IDisposable
{
    private readonly Workspace _work = new();
    private readonly Server _server;

    public WorkerTests() => _server = new Server(_work);

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_coordinator_and_three_workers_share_a_tune_of_stockfish()
    {
        var stockfish = Programs.Installed("stockfish");
        string[] names = ["one", "two", "three"];
        var workers = names.Select(name => _server.StartWorker(name, "--engine", stockfish)).ToList();
        await _server.Start("--name", "home", "--concurrency", "1");
        await Task.WhenAll(workers.Select(worker => worker.UntilItSays("joined the coordinator")));

        // A budget could be used up before the last has checked its engine, so this one is never reached.
        await _work.Succeed(
            "submit", "--name", "t", "--engine", stockfish, "--option", "Hash=1", "--param", "Skill Level",
            "--depth", "1", "--pairs", "100000", "--pgn", "t.pgn");
        await _server.Until("t", status => status.Workers.Count(worker => worker.Pairs > 0) == 4);
        await _server.Change("t", "pause");
        await _server.Until("t", status => status.Workers.All(worker => worker.Playing == 0));
        foreach (var worker in workers)
        {
            worker.Send(Signal.Terminate);
        }

        Assert.All(await Task.WhenAll(workers.Select(worker => worker.Ended())), outcome => outcome.Expect(143));
        _server.Process.Send(Signal.Terminate);
        (await _server.Process.Ended()).Expect(143);
        await _work.UntilNothingRuns();

        var pairs = await _work.Pairs("t");
        Assert.True(pairs.Count >= 4);
        Assert.Distinct(pairs.Select(pair => pair.Ticket));
        var legal = await _work.StartProgram(Programs.Installed("pgn-extract"), "-s", "t.pgn").Ended();
        Assert.Equal(2 * pairs.Count, legal.Expect(0).Output.Split("[Event ").Length - 1);
    }

    [Fact]
    public async Task A_tune_of_5000_parameters_runs_across_nodes_behind_nat()
    {
        using var forwarded = new SlowLine(_server.ClusterPort, TimeSpan.Zero);
        await _server.Start("--no-play", "--advertise", $"127.0.0.1:{forwarded.Port}");
        await _work.Succeed("invite");
        Assert.Contains($":{forwarded.Port}", _work.Read("bspsa.invite"));
        _work.Start(
            "worker", "--invite", "bspsa.invite", "--judge", Programs.Judge(), "--concurrency", "1",
            "--listen", $"{Ports.Next()}", "--advertise", $"127.0.0.1:{Ports.Next()}");

        var rows = Enumerable.Range(0, 5000).Select(index => $"{new string('x', 60)}[{index}],float,49.5,0,100\n");
        _work.Write("p.csv", $"name,type,start,min,max\n{string.Concat(rows)}");
        await _work.Succeed(
            "submit", "--name", "t", "--judge", Programs.Judge(), "--params", "p.csv", "--method", "bspsas",
            "--pairs", "10");
        await _server.UntilFinished("t");

        var pairs = await _work.Pairs("t", "--server", _server.Url);
        pairs.AssertEachTicketOnce(10);
        Assert.All(pairs, pair => Assert.Equal(5000, pair.Plus.Count));
    }

    [Fact]
    public async Task A_worker_on_a_megabit_line_plays_1000_parameters_with_PGN_on_fresh_processes()
    {
        using var line = new SlowLine(_server.ClusterPort, TimeSpan.FromMilliseconds(150), bitsPerSecond: 1e6);
        var engine = _work.Wrapper("engine", $"many=1000 stale=Skill log={_work.PathOf("heard")}");
        await _server.Start("--no-play");
        await _server.Submit(new { name = "t", engine, param = "*", depth = 1, pairs = 12, pgn = "t.pgn" });
        _work.ForgetHeard("heard");
        var worker = _work.Start("worker", "--join", $"{line.Port}", "--engine", engine, "--concurrency", "2");

        await _server.UntilFinished("t");
        (await _work.Pairs("t")).AssertEachTicketOnce(12);
        Assert.DoesNotContain("lost the coordinator", worker.Errors);
        Assert.InRange(Directory.GetFiles(_work.Folder, "heard.*").Length, 24, 30);
        await Eventually.True(() => _work.Read("t.pgn").Split("[Event ").Length == 25, "every game is copied");
    }

    [Fact]
    public async Task A_worker_whose_judge_keeps_failing_stands_out()
    {
        await _server.Start("--no-play");

        // It fails once at each pair. If one pair kept failing, the worker would give up, with too few faults to show.
        _server.StartWorker("flaky", "--judge", Programs.Judge("fault=crash", $"each={_work.PathOf("crashed")}"));
        _server.StartWorker("sound", "--judge", Programs.Judge("delay=20"));
        await _server.Submit(
            new { name = "t", judge = Programs.Judge(), @params = _work.TwoParameters(), pairs = 99_999 });
        await Polling.Until(
            async () => (await _server.Get("/api/tunes/t")).Contains("\"stands_out\":\"faults"), "flagged");

        var status = (await _work.Succeed("status", "t")).Output;
        Assert.Contains("the faults of the worker 'flaky' stand out", status);
        Assert.DoesNotContain("'sound' stand out", status);
        Assert.Contains("\"worker\": \"sound\"", await _server.Get("/api/tunes/t/export?format=pairs"));
        Assert.DoesNotContain("flaky", await _server.Get("/api/tunes/t/report"));
    }

    [Fact]
    public async Task A_wrong_engine_is_told_why_and_a_slow_one_gets_longer_clocks()
    {
        await _server.Start("--no-play");
        var wrong = _server.StartWorker(
            "wrong",
            "--engine", Programs.Installed("toga2"),
            "--engine", _work.Wrapper("extra", "'option=Extra type check default false'"),
            "--engine", _work.Wrapper("rebuilt", "'info=depth 1 score cp 0 nodes 99'"));
        _server.StartWorker("slow", "--engine", _work.Wrapper("slow", $"delay=800 log={_work.PathOf("heard")}"));
        await _server.Submit(new
        {
            name = "t",
            engine = _work.Wrapper("standard", "delay=200"),
            param = "Skill",
            tc = "100+1",
            pairs = 9,
        });

        string[] reasons = ["not 'Test Engine'", "declares the option 'Extra'", "297 nodes in a fixed search, not 300"];
        var status = await _server.Until("t", tune => tune.Workers.Count(worker => worker.State != "checking") == 2);
        var refused = status.Workers.Single(one => one.Name == "wrong");
        var slow = status.Workers.Single(one => one.Name == "slow");
        Assert.Equal(("refused", 0), (refused.State, refused.Playing));
        Assert.All(reasons, reason => Assert.Contains(reason, refused.Reason));
        await wrong.UntilItSays("297 nodes in a fixed search");

        Assert.InRange(slow.ClockScale, 1.3, 12);
        string? FirstMove() => _work.Heard("heard").Find(line => line.Contains("winc"));
        await Eventually.True(() => FirstMove() is not null, "it was asked for a move");
        var words = FirstMove()!.Split(' ');
        var increment = double.Parse(words[Array.IndexOf(words, "winc") + 1], CultureInfo.InvariantCulture);
        Assert.Equal(1000 * slow.ClockScale, increment, tolerance: 1);
    }
}
