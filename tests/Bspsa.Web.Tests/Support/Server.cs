using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Bspsa.Web.Tests.Support;

/// <summary>A bspsa process that serves the dashboard, reached on loopback.</summary>
internal sealed partial record Server(Child Process, string Url, string Token)
{
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Eventually.Deadline };

    [GeneratedRegex(@"the API are at (?<scheme>https?)://\S+:(?<port>\d+)/")]
    private static partial Regex Listening { get; }

    public static async Task<Server> Start(Workspace work, params string[] arguments)
    {
        var process = work.Start(arguments);
        await process.Until(() => Listening.IsMatch(process.Errors), "it was listening");
        var address = Listening.Match(process.Errors).Groups;
        var store = arguments.SkipWhile(word => word != "--db").Take(2);
        var token = (await work.Succeed(["token", .. store])).Output.Trim();
        return new Server(process, $"{address["scheme"]}://127.0.0.1:{address["port"]}/", token);
    }

    public string PageOf(string tune) => $"{Url}#tune={Uri.EscapeDataString(tune)}";

    public async Task<JsonNode> Status(string tune) =>
        JsonNode.Parse(await Http.GetStringAsync($"{Url}api/tunes/{Uri.EscapeDataString(tune)}"))!;

    public Task Until(string tune, Func<JsonNode, bool> condition) =>
        Eventually.True(async () => condition(await Status(tune)), $"{tune} was ready");

    public Task UntilItIs(string tune, string state) => Until(tune, status => (string?)status["state"] == state);

    public async Task Post(string path, object settings)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"{Url}api/{path}");
        request.Content = JsonContent.Create(settings);
        request.Headers.Authorization = new("Bearer", Token);
        using var response = await Http.SendAsync(request);
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
    }
}
