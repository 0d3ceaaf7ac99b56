namespace Bspsa.Web.Tests.Support;

/// <summary>What the tests share: a browser, and a coordinator with two finished tunes.</summary>
public sealed class Stage : IAsyncLifetime, IDisposable
{
    public const string WorkerName = "rack-seven";

    /// <summary>A verified tune. Its name, and its parameters', would mean something in a page or an address.</summary>
    public const string Odd = "<b>odd & #1?%";

    /// <summary>An SPSA tune of A, B and C, which has no intervals and no gain.</summary>
    public const string Spsa = "spsa";

    internal static readonly string[] OddNames = ["<img src=x>", "</script>", "=1+1", "<!--<script>"];

    private IPlaywright _playwright = null!;
    private IBrowser _browser = null!;

    internal Workspace Work { get; } = new();

    internal Server Server { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        SetDefaultExpectTimeout((float)Eventually.Deadline.TotalMilliseconds);
        await Task.WhenAll(LaunchBrowser(), Serve());
    }

    public async Task DisposeAsync() => await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);

    public void Dispose()
    {
        _playwright?.Dispose();
        Work.Dispose();
    }

    internal Task<Tab> Open(string address, BrowserNewContextOptions? options = null) =>
        Tab.Open(_browser, address, options ?? new());

    /// <summary>Writes a tune's report, and returns its address.</summary>
    internal async Task<string> Report(string tune, params string[] flags)
    {
        var file = Work.PathOf($"{Guid.NewGuid():N}.html");
        await Work.Succeed(["report", tune, "--out", file, .. flags]);
        return new Uri(file).AbsoluteUri;
    }

    internal Task Submit(
        string name, int pairs, string file = "abc.csv", string? judge = null, string method = "adaptive") =>
        Server.Post("tunes", new
        {
            name,
            pairs,
            seed = 1,
            @params = file,
            judge = judge ?? Programs.Judge(),
            method,
        });

    private async Task LaunchBrowser()
    {
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Programs.Installed("chromium"),
            Args =
            [
                "--disable-background-networking", "--disable-component-update", "--disable-gpu", "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            ],
        });
    }

    private async Task Serve()
    {
        Work.Write("abc.csv", "name,start,min,max\nA,20,0,100\nB,80,0,100\nC,35,0,100\n");
        Work.Write("odd.csv", $"""
            name,start,min,max,type
            {OddNames[0]},20,0,100,int
            {OddNames[1]},85,70,100,int
            {OddNames[2]},9.5,0,100,float
            {OddNames[3]},100,0,100,int
            {new string('W', 80)},30,0,100,int
            """);
        Server = await Server.Start(Work, "serve", "--listen", "0", "--name", WorkerName, "--concurrency", "1");
        await Server.Process.UntilItSays("is active");
        await Submit(Odd, pairs: 600, "odd.csv");
        await Submit(Spsa, pairs: 40, method: "spsa");
        await Server.UntilItIs(Odd, "finished");
        await Server.Post($"tunes/{Uri.EscapeDataString(Odd)}/verify", new { pairs = 30 });
        await Server.Until(Odd, status => (string?)status["verification"]?["state"] == "finished");
        await Server.UntilItIs(Spsa, "finished");
    }
}

[CollectionDefinition(nameof(Stage))]
public sealed class SharedStage : ICollectionFixture<Stage>;
