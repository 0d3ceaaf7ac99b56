using System.Text.Json;
using Xunit.Abstractions;

namespace Bspsa.Web.Tests;

[Collection(nameof(Stage))]
public sealed class ScaleTests(Stage stage, ITestOutputHelper output)
{
    private const int PageSize = 24;

    /// <summary>It prints what the page costs, and asserts no time.</summary>
    [Fact]
    public async Task Of_a_thousand_parameters_only_a_page_is_fetched_and_drawn()
    {
        var rows = Enumerable.Range(0, 1000).Select(i => $"P{i},{40 + (i % 20)},0,100\n");
        stage.Work.Write("many.csv", "name,start,min,max\n" + string.Concat(rows));

        // No path, however many pairs are played, is longer than this one.
        await stage.Submit("many", pairs: 127, "many.csv");
        await stage.Server.UntilItIs("many", "finished");
        await using var tab = await stage.Open(stage.Server.Url + "#all");
        await Expect(tab["#overview h1"]).ToHaveTextAsync("Tests and tunes");
        var profiler = await tab.Page.Context.NewCDPSessionAsync(tab.Page);
        await profiler.SendAsync("Performance.enable", new() { ["timeDomain"] = "threadTicks" });

        await tab.Page.GotoAsync(stage.Server.PageOf("many"));
        await tab.UntilDrawn("#charts");
        var leaders = await tab.Names.CountAsync();
        Assert.InRange(leaders, 3, 8);
        await Expect(tab["#rest"]).ToContainTextAsync($"and {1000 - leaders} more");
        await Measure("unfold", () => tab.Press("Show all 1,000"), first: 0);
        await Measure("turn the page", () => tab.Press("Next"), first: PageSize);
        await Measure("sort", () => tab.Press("Parameter"), first: 0);
        await Expect(tab["#shown"]).ToHaveTextAsync("1–24 of 1,000");
        await Expect(tab["#charts canvas"]).ToHaveCountAsync(PageSize);
        await Expect(tab.Names).ToHaveCountAsync(PageSize);
        Assert.Equal(
            [leaders, PageSize, PageSize, PageSize],
            tab.Requests.Where(url => url.Contains("/paths")).Select(url => url.Split(',').Length));
        output.WriteLine(await tab.Page.EvaluateAsync<string>("""
            performance.getEntriesByType("resource").filter(entry => entry.name.includes("many"))
              .map(entry => `${new URL(entry.name).pathname}: ${entry.decodedBodySize} bytes`).join("\n")
            """));

        async Task Measure(string what, Func<Task> act, int first)
        {
            var before = await ProcessorSeconds(profiler);
            await act();
            await Expect(tab.ChartNames.First).ToHaveTextAsync($"P{first}");
            await tab.Page.EvaluateAsync("new Promise(done => requestAnimationFrame(() => setTimeout(done)))");
            output.WriteLine($"{what}: {1000 * (await ProcessorSeconds(profiler) - before):0} ms of the page's thread");
        }
    }

    private static async Task<double> ProcessorSeconds(ICDPSession profiler) =>
        ((JsonElement)(await profiler.SendAsync("Performance.getMetrics"))!).GetProperty("metrics").EnumerateArray()
        .Single(metric => metric.GetProperty("name").ValueEquals("TaskDuration")).GetProperty("value").GetDouble();
}
