using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Bspsa.Formats.Parameters;

namespace Bspsa.Benchmarks;

/// <summary>A real <c>bspsa serve --tls</c> on loopback, with its API.</summary>
internal sealed class Daemon(Bench bench, params string[] flags) : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(50);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri($"http://127.0.0.1:{FreePort()}/api/"),
    };

    public int Port { get; } = FreePort();

    public Process Process { get; private set; } = null!;

    public Credentials Invite => Cli.Remote.Invite.Read(bench.PathOf("bspsa.invite")).ToCredentials();

    public static async Task<TimeSpan> UntilAsync(Func<Task<bool>> condition)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed >= LongestWait)
            {
                throw new InputException("gave up waiting");
            }

            await Task.Delay(BetweenLooks);
        }

        return clock.Elapsed;
    }

    public static Task<TimeSpan> UntilAsync(Func<bool> condition) => UntilAsync(() => Task.FromResult(condition()));

    /// <summary>Returns once a node has logged the words. What it logs later is thrown away.</summary>
    public static async Task UntilItSaysAsync(Process node, string words)
    {
        while (await node.StandardError.ReadLineAsync() is { } line)
        {
            if (line.Contains(words))
            {
                _ = node.StandardError.BaseStream.CopyToAsync(Stream.Null);
                return;
            }
        }

        throw new InputException($"a coordinator ended before it said '{words}'");
    }

    public async Task StartAsync()
    {
        var api = $"{_http.BaseAddress!.Port}";
        Process = bench.Start([Bench.Bspsa, "serve", "--tls", "--listen", api, "--cluster", $"{Port}", .. flags]);
        await UntilItSaysAsync(Process, "is active");
        if (_http.DefaultRequestHeaders.Authorization is null)
        {
            bench.Run(Bench.Bspsa, "invite");
            _http.DefaultRequestHeaders.Authorization =
                new("Bearer", File.ReadAllText(bench.PathOf(".bspsa/private/token")));
        }
    }

    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    /// <summary>Queues a test of a new commit, whose build takes a second, against the one before.</summary>
    public Task QueueTestAsync(string name, int pairs)
    {
        var folder = Directory.CreateDirectory(bench.PathOf("engine")).FullName;
        File.WriteAllText(Path.Combine(folder, "Makefile"), "all:\n\tsleep 1; install run $(EXE)\n");
        File.WriteAllText(Path.Combine(folder, "run"), $"#!/bin/sh\n# {name}\nexec '{Bench.TestEngine}'\n");
        const string Commit = "git -c user.name=bench -c user.email=bench@example.org commit -q --allow-empty -m";
        bench.Run("sh", "-c", $"cd engine && git init -q && git add . && {Commit} before && {Commit} {name}");
        return PostAsync("tests?detach", new Dictionary<string, object>
        {
            ["name"] = name,
            ["repo"] = folder,
            ["base-ref"] = "HEAD~",
            ["bench"] = "off",
            ["depth"] = 1,
            ["pairs"] = pairs,
        });
    }

    public Task SubmitAsync(string name, long pairs, int parameters, string judge = "true") => PostAsync(
        "tunes",
        new Dictionary<string, object>
        {
            ["name"] = name,
            ["pairs"] = pairs,
            ["judge"] = judge,
            ["params-text"] = ParameterFile.Write(Bench.Parameters(parameters)),
        });

    public async Task PostAsync(string path, object settings) =>
        (await _http.PostAsJsonAsync(path, settings)).EnsureSuccessStatusCode().Dispose();

    public Task<string> GetAsync(string path) => _http.GetStringAsync(path);

    public async Task<JsonNode> StatusAsync(string name) => JsonNode.Parse(await GetAsync($"tunes/{name}"))!;

    public Task UntilFinishedAsync(string name) => UntilItIsAsync(name, "finished");

    public Task UntilItIsAsync(string name, params string[] states) =>
        UntilAsync(async () => (string?)(await StatusAsync(name))["state"] is { } state && states.Contains(state));

    public void Dispose()
    {
        Kill();
        _http.Dispose();
    }

    private static int FreePort()
    {
        using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        probe.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }
}
