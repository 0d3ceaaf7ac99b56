using System.Net;

namespace Bspsa.Cluster.Tests;

/// <summary>A coordinator answers at once, whatever its builds or git are doing, and says what that is.</summary>
[System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
public sealed class OrderTests : IDisposable
{
    /// <summary>Runs its arguments with a terminal to ask on, at which nobody ever types.</summary>
    private const string WithTerminal = """
        import fcntl, os, sys, termios
        keyboard, terminal = os.openpty()
        os.set_inheritable(keyboard, True)
        os.setsid()
        fcntl.ioctl(terminal, termios.TIOCSCTTY)
        os.dup2(terminal, 0)
        os.execvp(sys.argv[1], sys.argv[1:])
        """;

    private readonly Workspace _work = new();
    private readonly Server _server;

    public OrderTests() => _server = new Server(_work);

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_test_says_which_side_compiles_or_benches_and_takes_orders_while_it_does_or_waits()
    {
        var (main, branch) = TwoCommits();
        _work.Environment["BUILD_WAITS_FOR"] = _work.PathOf("compile");
        _work.Environment["BENCH_WAITS_FOR"] = _work.PathOf("bench");
        await _server.Start("--concurrency", "1");
        await QueueAsync("first", "branch", "main");
        await _server.Until("first", status => status.Build == new BuildLine("compiling", "new", branch));
        await QueueAsync("second", "main", "branch");

        foreach (var name in new[] { "first", "second" })
        {
            await _server.Change(name, "extend", new { pairs = 3 });
            await _server.Change(name, "priority", new { priority = 4 });
        }

        var waiting = await _server.Status("second");
        Assert.Equal(("queued", 3, 4), (waiting.State, waiting.PairsAsked, waiting.Priority));
        Assert.Equal(new BuildLine("waiting", "new", main), waiting.Build);
        Assert.Contains($"\ncompiling {branch}\n", (await _work.Succeed("status", "first")).Output);

        _work.Write("compile", "");
        await _server.Until("first", status => status.Build == new BuildLine("benching", "new", branch));
        File.Delete(_work.PathOf("compile"));
        _work.Write("bench", "");
        await _server.Until("first", status => status.Build == new BuildLine("compiling", "base", main));
        _work.Write("compile", "");

        foreach (var name in new[] { "first", "second" })
        {
            var finished = await _server.UntilFinished(name);
            Assert.Equal((3, 4, null), (finished.Pairs.Done, finished.Priority, finished.Build));
        }
    }

    [Fact]
    public async Task A_coordinator_with_a_cold_cache_builds_its_tunes_again_one_at_a_time()
    {
        TwoCommits();
        await _server.Start("--no-play");
        await QueueAsync("first", "branch", "branch");
        await QueueAsync("second", "main", "main");
        await _server.Until("first", status => status.State == "running");
        await _server.Until("second", status => status.State == "running");
        _server.Process.Dispose();

        _work.Environment["BSPSA_CACHE"] = _work.PathOf("cold");
        _work.Environment["BUILD_WAITS_FOR"] = _work.PathOf("compile");
        await _server.Start("--concurrency", "1");
        await Polling.Until(
            async () => (await StepsAsync()).Order().SequenceEqual(["compiling", "waiting"]),
            "one waits for the other");
        await _server.Change("second", "extend", new { pairs = 3 });
        _work.Write("compile", "");

        Assert.Equal(2, (await _server.UntilFinished("first")).Pairs.Done);
        Assert.Equal(3, (await _server.UntilFinished("second")).Pairs.Done);

        async Task<string?[]> StepsAsync() =>
            [(await _server.Status("first")).Build?.Step, (await _server.Status("second")).Build?.Step];
    }

    [Fact]
    public async Task A_status_that_is_followed_comes_a_line_at_a_time_until_the_tune_ends()
    {
        await _server.Start("--no-play");
        var judge = Programs.Judge();
        await _server.Submit(new { name = "told", pairs = 2, judge, @params = _work.TwoParameters() });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = Eventually.Deadline };
        using var lines = new StreamReader(await http.GetStreamAsync($"{_server.Url}/api/tunes/told?follow"));
        Assert.Equal("running", Outcome.Parse<LiveStatus>((await lines.ReadLineAsync())!).State);

        await _server.Change("told", "cancel");
        var rest = await lines.ReadToEndAsync().WaitAsync(Eventually.Deadline);
        Assert.Equal("cancelled", Outcome.Parse<LiveStatus>(rest.TrimEnd().Split('\n')[^1]).State);
    }

    [Fact]
    public async Task Neither_git_nor_ssh_asks_for_a_password()
    {
        using var host = new HttpListener();
        var url = $"http://127.0.0.1:{Ports.Next()}/";
        host.Prefixes.Add(url);
        host.Start();
        _ = DemandPasswordsAsync(host);

        // Like the real one, it asks on the terminal unless it is told not to.
        var ssh = Script("ssh", """case "$*" in *BatchMode=yes*) ;; *) read -r answer </dev/tty ;; esac; exit 255""");
        _work.Environment["GIT_SSH_COMMAND"] = ssh;
        _work.Environment["GIT_ASKPASS"] = Script("ask", "read -r answer </dev/tty");
        _work.Environment["NO_PROXY"] = "127.0.0.1";
        await _server.StartUnder(["python3", "-c", WithTerminal], "--no-play");

        Assert.Contains("terminal prompts disabled", await RefusalAsync($"{url}mistyped.git"));
        Assert.Contains("Could not read from remote", await RefusalAsync("ssh://127.0.0.1/mistyped.git"));

        async Task<string> RefusalAsync(string repo)
        {
            var (code, body) = await _server.TryPost("/api/tunes", new { name = "t", repo, depth = 1, pairs = 1 });
            Assert.Equal(HttpStatusCode.BadRequest, code);
            return body;
        }
    }

    private static async Task DemandPasswordsAsync(HttpListener host)
    {
        while (true)
        {
            using var response = (await host.GetContextAsync()).Response;
            response.StatusCode = (int)HttpStatusCode.Unauthorized;
            response.AddHeader("WWW-Authenticate", "Basic realm=\"git\"");
        }
    }

    private string Script(string name, string text)
    {
        var path = _work.Write(name, $"#!/bin/sh\n{text}\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return path;
    }

    /// <summary>Their labels.</summary>
    private (string Main, string Branch) TwoCommits()
    {
        var repository = SmallEngine.Create(_work);
        var main = repository.Commit("Begin");
        repository.Git("checkout", "-b", "branch");
        return (main[..8], repository.With("NOTES", "An idea.").Commit("Try it")[..8]);
    }

    private async Task QueueAsync(string name, string newRef, string baseRef)
    {
        var settings = new Dictionary<string, object>
        {
            ["name"] = name,
            ["repo"] = _work.PathOf("small"),
            ["ref"] = newRef,
            ["base-ref"] = baseRef,
            ["depth"] = 1,
            ["pairs"] = 2,
        };
        Assert.Equal(HttpStatusCode.OK, (await _server.TryPost("/api/tests?detach", settings)).Code);
    }
}
