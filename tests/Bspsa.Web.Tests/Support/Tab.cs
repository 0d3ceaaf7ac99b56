using System.Collections.Concurrent;

namespace Bspsa.Web.Tests.Support;

/// <summary>A page in a browser profile of its own. Disposing of it fails the test if the console had errors.</summary>
internal sealed class Tab(IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _errors = [];

    public IPage Page => page;

    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>Chromium logs each request that is refused, so a test that provokes one names it here.</summary>
    public List<string> Excused { get; } = [];

    public ILocator Names => this["#rows th"];

    public ILocator ChartNames => this["#charts .label"];

    public ILocator this[string selector] => page.Locator(selector);

    public static async Task<Tab> Open(IBrowser browser, string address, BrowserNewContextOptions options)
    {
        options.Permissions = ["clipboard-read", "clipboard-write"];
        var context = await browser.NewContextAsync(options);
        context.SetDefaultTimeout((float)Eventually.Deadline.TotalMilliseconds);
        var tab = new Tab(await context.NewPageAsync());
        tab.Page.Request += (_, request) => tab.Requests.Enqueue(request.Url);
        tab.Page.PageError += (_, error) => tab._errors.Enqueue(error);
        tab.Page.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                tab._errors.Enqueue(message.Text);
            }
        };
        await tab.Page.GotoAsync(address);
        return tab;
    }

    public ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>By keyboard, as every control must allow.</summary>
    public Task Press(string button) => Button(button).PressAsync("Enter");

    public ILocator ErrorOf(string field) => this[$"[name={field}] + [role=alert]"];

    public Task Follow(string link) => page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();

    public async Task Fill(params (string Field, string Text)[] entries)
    {
        foreach (var (field, text) in entries)
        {
            await this[$"[name={field}]"].FillAsync(text);
        }
    }

    public async Task Answer(string number)
    {
        await this["dialog input"].FillAsync(number);
        await Press("Change");
    }

    /// <summary>Returns the text of the file that the button saves.</summary>
    public async Task<string> Save(string button)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => Press(button));
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    public async Task GiveToken(string token)
    {
        await page.GetByLabel("Token", new() { Exact = true }).FillAsync(token);
        await page.Keyboard.PressAsync("Enter");
    }

    public async Task<string> Copy(string format)
    {
        await Press(format);
        await Expect(this["#copied"]).ToHaveTextAsync($"Copied as {format}.");
        return await page.EvaluateAsync<string>("navigator.clipboard.readText()");
    }

    /// <summary>Waits until the first such chart holds a line in the page's accent colour.</summary>
    public Task UntilDrawn(string chart) => Eventually.True(
        () => this[$"{chart} canvas"].First.EvaluateAsync<bool>("""
            canvas => {
              const accent = parseInt(getComputedStyle(canvas).getPropertyValue("--accent").slice(1), 16);
              const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
              const isAccent = i => [16, 8, 0].every((shift, c) => Math.abs(data[i + c] - (accent >> shift & 255)) < 8);
              return data.filter((alpha, i) => i % 4 === 3 && alpha > 200 && isAccent(i - 3)).length > 20;
            }
            """),
        $"{chart} was drawn");

    public async ValueTask DisposeAsync()
    {
        var errors = _errors.Where(error => !Excused.Exists(error.Contains)).ToList();
        await page.Context.CloseAsync();
        Assert.True(errors is [], $"The console had errors:\n{string.Join('\n', errors)}");
    }
}
