namespace Bspsa.Cluster.Tests;

public sealed class BuildTests : IDisposable
{
    private readonly Workspace _work = new();
    private readonly Server _server;
    private readonly Repository _repository;

    public BuildTests()
    {
        _server = new Server(_work);
        _repository = SmallEngine.Create(_work);
        _repository.Commit($"Begin\n\nBench: {SmallEngine.Bench:N0}");
    }

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_worker_with_no_engine_tunes_a_commit_and_tests_the_commit_that_apply_makes()
    {
        await _server.Start("--no-play", "--tls");
        await _work.Succeed("invite");
        // It has no git, and cannot see the coordinator's cache.
        var tools = Directory.CreateDirectory(_work.PathOf("tools")).FullName;
        foreach (var tool in new[] { "make", "cc", "as", "ld", "cat", "wc" })
        {
            File.CreateSymbolicLink(Path.Combine(tools, tool), Programs.Installed(tool));
        }

        _work.StartUnder(
            ["env", $"PATH={tools}", $"BSPSA_CACHE={_work.PathOf("worker cache")}"],
            "worker", "--invite", "bspsa.invite", "--accept-builds", "--concurrency", "2");

        await _work.Succeed(
            "submit", "--repo", "small", "--param", "RookValue", "--param", "QueenValue", "--depth", "1",
            "--pairs", "200", "--seed", "1");
        await _server.UntilFinished("small");
        var tuned = await _work.Status("small");
        var applied = await _work.Succeed("apply", "small", "--source", "small");
        var rook = tuned["RookValue"].Shipped;
        var queen = tuned["QueenValue"].Shipped;
        Assert.Equal(
            $"TUNABLE(RookValue, {rook}, 0, 1500)\nTUNABLE(QueenValue, {queen}, 0, 2500)\n",
            _work.Read("small/src/tunables.h"));
        Assert.Contains($"-TUNABLE(QueenValue, 100, 0, 2500)\n+TUNABLE(QueenValue, {queen},", applied.Output);
        string[] test = ["test", "--repo", "small", "--base-ref", "HEAD~1", "--depth", "1", "--sprt", "0,50"];

        _repository.Commit($"Tune\n\nBench: {SmallEngine.Bench}");
        (await _work.Run(test)).Expect(2, $"counts {4100 + rook + queen} nodes", $"says {SmallEngine.Bench}");
        _repository.Git("commit", "--amend", "--message", $"Tune\n\nBench: {4100 + rook + queen}");
        var result = await _work.Succeed(test);

        Assert.Contains("verdict: the new engine is stronger", result.Output);
        Assert.Matches(@"\nSPRT  \| D=1\nLLR   \| \d\.\d\d \(-2.94, 2.94\) \[0.00, 50.00\]\n", result.Output);
        // Each of two sources, on each of two machines: a new message is no new build.
        Assert.Equal(4, Builds());
        Assert.Contains("\"method\":\"test\"", await _server.Get("/api/tunes"));
    }

    [Fact]
    public async Task Workers_that_may_not_or_cannot_build_say_why_and_the_others_go_on()
    {
        await _server.Start("--no-play");
        await Submit();
        StartWorker("unwilling", [], "--judge", Programs.Judge());
        await _server.Until("t", status => status.Workers is [{ State: "refused" }]);
        Assert.Equal(1, Builds());
        Assert.False(_work.Has("unwilling/entries"));

        StartWorker("broken", ["BUILD_FAILS=no such header"], "--accept-builds");
        StartWorker("skewed", ["BENCH_SKEW=1"], "--accept-builds");
        await _server.Until("t", status => status.Workers.Count(worker => worker.State == "refused") == 3);
        var said = (await _work.Succeed("status", "t", "--server", _server.Url)).Output;
        StartWorker("sound", [], "--accept-builds");
        await _server.UntilFinished("t");

        Assert.Contains("With --accept-builds, it would build", said);
        Assert.Contains("main.c:1: error: no such header", said);
        Assert.Contains($"counts {SmallEngine.Bench + 1} nodes here, and {SmallEngine.Bench} where", said);
    }

    [Fact]
    public async Task Killing_either_side_in_the_middle_of_a_build_costs_only_time()
    {
        _work.Environment["BUILD_WAITS_FOR"] = _work.PathOf("go");
        await _server.Start("--no-play");
        await Submit();
        await _server.Until("t", status => status.State == "building" && Builds() == 1);
        await Kill(_server.Process);
        Assert.Equal("stopped", (await _work.Status("t")).State);
        await _server.Start("--no-play");
        await _server.Until("t", status => status.State == "building" && Builds() == 2);
        _work.Write("go", "");
        await _server.Until("t", status => status.State == "running");

        File.Delete(_work.PathOf("go"));
        var worker = StartWorker("one", [], "--accept-builds");
        await _server.Until("t", status => status.Workers is [{ State: "building" }] && Builds() == 3);
        await Kill(worker);
        await Eventually.True(() => _work.Processes().Count == 1, "the build died with its worker");
        _work.Write("go", "");
        StartWorker("one", [], "--accept-builds");
        await _server.UntilFinished("t");

        (await _work.Pairs("t")).AssertEachTicketOnce(4);
        Assert.Equal(4, Builds());
    }

    [Fact]
    public async Task A_network_goes_on_from_where_it_was_when_either_side_is_killed_and_is_sent_once()
    {
        const int Size = 24 << 20;
        var network = new byte[Size];
        new Random(1).NextBytes(network);
        await File.WriteAllBytesAsync(_work.PathOf("net; $(x).nnue"), network);
        string[] flags = ["--network", "net; $(x).nnue", "--bench", $"{SmallEngine.Bench + Size}"];
        using var line = new SlowLine(_server.ClusterPort, TimeSpan.Zero, bitsPerSecond: 32e6);
        Child Join() => _work.StartUnder(
            ["env", $"BSPSA_CACHE={_work.PathOf("far")}"], "worker", "--join", $"{line.Port}", "--accept-builds");
        await _server.Start("--no-play");
        await Submit(flags);

        var worker = Join();
        await worker.Until(() => line.Bytes > Size / 4, "a quarter was sent");
        await Kill(worker);
        worker = Join();
        await worker.Until(() => line.Bytes > Size / 2, "half was sent");
        await Kill(_server.Process);
        line.Cut();
        await _server.Start("--no-play");
        await _server.UntilFinished("t");
        _repository.With("README", "Another source, with the same network.").Commit();
        await Submit([.. flags, "--name", "u"]);
        await _server.UntilFinished("u");

        // Sending either part again would add a quarter.
        Assert.InRange(line.Bytes, Size, Size * 1.2);
    }

    [Fact]
    public async Task A_worker_plays_two_engines_that_look_alike_only_with_their_very_files()
    {
        await _server.Start("--no-play");
        var newer = _work.Wrapper("new", "log=new");
        var older = _work.Wrapper("old", "log=old");
        _server.StartWorker("half", "--engine", newer);
        var test = _work.Start(
            "test", "--name", "t", "--engine", newer, "--base", older, "--depth", "1", "--pairs", "3", "--json");
        await test.UntilItSays("the coordinator runs it");
        var status = await _server.Until("t", one => one.Workers is [{ State: "refused" }]);
        _server.StartWorker("whole", "--engine", older, "--engine", newer);

        Assert.Contains("nothing else tells its two engines apart", status.Workers[0].Reason);
        Assert.Equal(3, (await test.Ended()).Expect(0).Json<MatchReport>().Pairs.Done);
    }

    private static async Task Kill(Child child)
    {
        child.Send(Signal.Kill);
        await child.Ended();
    }

    private int Builds() => _work.Has("builds") ? _work.Read("builds").Count(character => character == '\n') : 0;

    private Task<Outcome> Submit(params string[] flags) => _work.Succeed(
        ["submit", "--name", "t", "--repo", "small", "--param", "RookValue", "--depth", "1", "--pairs", "4", .. flags]);

    private Child StartWorker(string name, string[] variables, params string[] flags) => _work.StartUnder(
        ["env", $"BSPSA_CACHE={_work.PathOf(name)}", .. variables],
        ["worker", "--join", $"{_server.ClusterPort}", "--name", name, "--concurrency", "1", .. flags]);
}
