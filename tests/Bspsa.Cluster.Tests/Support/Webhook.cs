using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;

namespace Bspsa.Cluster.Tests.Support;

/// <summary>A chat's webhook, on loopback.</summary>
internal sealed class Webhook : IDisposable
{
    public const string Secret = "s3cret-token";

    private readonly HttpListener _listener = new();

    /// <summary><paramref name="statusOf"/> answers the nth request; with null, it is left hanging.</summary>
    public Webhook(Func<int, int?> statusOf)
    {
        var root = $"http://127.0.0.1:{Ports.Next()}/";
        _listener.Prefixes.Add(root);
        _listener.Start();
        Url = root + Secret;
        _ = Task.Run(async () =>
        {
            while (await _listener.GetContextAsync() is { } http)
            {
                Posts.Enqueue(await JsonSerializer.DeserializeAsync<JsonElement>(http.Request.InputStream));
                if (statusOf(Posts.Count) is { } status)
                {
                    http.Response.StatusCode = status;
                    if (status == (int)HttpStatusCode.TooManyRequests)
                    {
                        http.Response.AddHeader("Retry-After", "0.01");
                    }

                    http.Response.Close();
                }
            }
        });
    }

    public string Url { get; }

    public ConcurrentQueue<JsonElement> Posts { get; } = [];

    public void Dispose() => _listener.Close();
}
