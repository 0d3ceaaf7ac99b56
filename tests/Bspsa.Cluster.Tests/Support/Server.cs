using System.Net;
using System.Text;
using System.Text.Json;

namespace Bspsa.Cluster.Tests.Support;

internal sealed record BuildLine(string Step, string? Side, string? Commit);

internal sealed record WorkerLine(
    string Name, string State, string? Reason, int Playing, long Pairs, double ClockScale, BuildLine? Build);

internal sealed record LiveStatus(
    string State,
    string? Reason,
    Progress Pairs,
    int Priority,
    WorkerLine[] Workers,
    MatchReport? Verification,
    BuildLine? Build,
    long? PairsAsked,
    Improvement? Improvement);

/// <summary>A <c>bspsa serve</c> on loopback, with its store in the workspace, and its API.</summary>
internal sealed class Server(Workspace work)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false })
    {
        Timeout = Eventually.Deadline,
    };

    private readonly int _apiPort = Ports.Next();

    public int ClusterPort { get; } = Ports.Next();

    public string Url => $"http://127.0.0.1:{_apiPort}";

    public string Token => work.Read(".bspsa/private/token");

    public Child Process { get; private set; } = null!;

    public Task Start(params string[] flags) => StartUnder([], flags);

    public Task StartUnder(string[] prefix, params string[] flags)
    {
        Process = work.StartUnder(
            prefix, ["serve", "--listen", $"{_apiPort}", "--cluster", $"{ClusterPort}", .. flags]);
        return Process.UntilItSays("is active");
    }

    public Child StartWorker(string name, params string[] flags) =>
        work.Start(["worker", "--join", $"127.0.0.1:{ClusterPort}", "--name", name, "--concurrency", "1", .. flags]);

    public async Task<(HttpStatusCode Code, string Body)> Send(
        string path, string? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, Url + path);
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        foreach (var (name, value) in headers)
        {
            request.Headers.Add(name, value);
        }

        using var response = await Http.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task<string> Get(string path) => Succeeded(await Send(path));

    public Task<(HttpStatusCode Code, string Body)> TryPost(string path, object settings) =>
        Send(path, JsonSerializer.Serialize(settings), ("Authorization", $"Bearer {Token}"));

    public async Task Submit(object settings) => Succeeded(await TryPost("/api/tunes", settings));

    public async Task Change(string tune, string action, object? settings = null) =>
        Succeeded(await TryPost($"/api/tunes/{tune}/{action}", settings ?? new { }));

    public async Task<LiveStatus> Status(string tune) => Outcome.Parse<LiveStatus>(await Get($"/api/tunes/{tune}"));

    public async Task<LiveStatus> Until(string tune, Func<LiveStatus, bool> condition)
    {
        LiveStatus? status = null;
        try
        {
            await Polling.Until(
                async () =>
                {
                    status = await Status(tune);
                    return condition(status);
                },
                $"{tune} was as expected");
        }
        catch (Xunit.Sdk.XunitException gaveUp)
        {
            Assert.Fail($"{gaveUp.Message}\n{JsonSerializer.Serialize(status)}\n{Process.Errors}");
        }

        return status!;
    }

    public Task<LiveStatus> UntilFinished(string tune) => Until(tune, status => status.State == "finished");

    private static string Succeeded((HttpStatusCode Code, string Body) answer)
    {
        Assert.True(answer.Code == HttpStatusCode.OK, $"{answer}");
        return answer.Body;
    }
}
