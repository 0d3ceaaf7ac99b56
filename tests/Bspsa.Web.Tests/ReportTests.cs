namespace Bspsa.Web.Tests;

[Collection(nameof(Stage))]
public sealed class ReportTests(Stage stage)
{
    private const string Home = "/home/ann";

    [Fact]
    public async Task A_report_is_the_same_view_with_no_request()
    {
        var address = await stage.Report(Stage.Odd);
        await using var tab = await stage.Open(address, new() { Offline = true });
        await ViewTests.ExpectOddTune(tab);
        await ViewTests.ExpectOddExports(stage, tab);
        await tab["#filter"].FillAsync("img");
        await Expect(tab.ChartNames).ToHaveTextAsync(["<img src=x>"]);
        await Expect(tab["#controls"]).ToBeEmptyAsync();
        Assert.Equal([address], tab.Requests);
    }

    [Fact]
    public async Task A_failure_shows_its_reason_on_the_dashboard_but_not_in_a_report()
    {
        await stage.Submit("broken", pairs: 50, judge: Programs.Judge("fault=answer", $"answer={Home}"));
        await using var tab = await stage.Open(stage.Server.PageOf("broken"));
        await Expect(tab["#title .badge"]).ToHaveTextAsync("failed");
        await Expect(tab["#progress .notice"]).ToContainTextAsync(Home);

        var address = await stage.Report("broken");
        ExpectNothingPrivate(address);
        await tab.Page.GotoAsync(address);
        await Expect(tab["#progress .notice"]).ToContainTextAsync("It failed. bspsa status says why.");
    }

    [Fact]
    public async Task A_coordinator_gives_the_report_of_a_running_tune_with_its_workers_unnamed()
    {
        await stage.Submit("busy", pairs: 1_000_000, judge: Programs.Judge("delay=20"));
        await stage.Server.Until("busy", status => status["workers"]!.AsArray().Count > 0);
        await stage.Work.Succeed("invite", "--admin", "--out", "admin.invite");
        var reports = await Task.WhenAll(
            stage.Report("busy", "--server", stage.Server.Url), stage.Report("busy", "--invite", "admin.invite"));

        await using var tab = await stage.Open(stage.Server.PageOf("busy"));
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Press("Save report"));
        await stage.Server.Post("tunes/busy/cancel", new { });
        var saved = stage.Work.PathOf(download.SuggestedFilename);
        await download.SaveAsAsync(saved);
        foreach (var address in reports.Append(new Uri(saved).AbsoluteUri))
        {
            ExpectNothingPrivate(address);
            await tab.Page.GotoAsync(address);
            await Expect(tab["#workers b"]).ToHaveTextAsync("worker 1");
        }
    }

    [Theory]
    [InlineData("spas", "r.html", "there is no tune 'spas'")]
    [InlineData(Stage.Spsa, "nowhere/r.html", "its folder does not exist")]
    [InlineData(Stage.Spsa, ".", "it is a folder")]
    public async Task A_mistake_is_named(string tune, string file, string message)
    {
        (await stage.Work.Run("report", tune, "--out", file)).Expect(2, message);
        Assert.False(stage.Work.Has("r.html"));
    }

    private void ExpectNothingPrivate(string address)
    {
        var page = File.ReadAllText(new Uri(address).LocalPath);
        string[] secrets =
            [Home, stage.Work.Folder, AppContext.BaseDirectory, "127.0.0.1", Stage.WorkerName, stage.Server.Token];
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, page));
    }
}
