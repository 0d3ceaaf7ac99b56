using System.Text.RegularExpressions;

namespace Bspsa.Web.Tests;

[Collection(nameof(Stage))]
public sealed class LiveTests(Stage stage)
{
    private const string Endless = "1000000";

    [Fact]
    public async Task A_running_tune_is_followed_paused_and_resumed_until_its_server_goes()
    {
        using var work = new Workspace();
        var server = await Server.Start(
            work,
            [
                "tune", "--name", "live", .. Programs.Engine("delay=1"), "--param", "Skill", "--depth", "1",
                "--pairs", Endless, "--concurrency", "1", "--dashboard", "--listen", "0",
            ]);
        await using var tab = await stage.Open(server.Url);
        await Expect(tab["#title h1"]).ToHaveTextAsync("live");
        await Expect(tab["#progress"]).ToContainTextAsync(new Regex(@"of 1,000,000 pairs.*games/s · .+ left"));
        await Expect(tab["#workers li"]).ToContainTextAsync(new Regex("ready.*pairs/s"));
        await UntilMorePairs(tab);
        await tab.UntilDrawn("#charts");

        tab.Excused.Add("status of 401");
        await tab.Press("Pause");
        await tab.GiveToken("wrong");
        await Expect(tab["dialog"]).ToContainTextAsync("That token is not this store's");
        Assert.Equal("running", (string?)(await server.Status("live"))["state"]);
        await tab.GiveToken(server.Token);
        await Expect(tab["#title .badge"]).ToHaveTextAsync("paused");
        Assert.Equal("paused", (string?)(await server.Status("live"))["state"]);
        await Expect(tab.Button("Resume")).ToBeFocusedAsync();

        // The tab keeps the token, so nothing asks for it again.
        await tab.Page.ReloadAsync();
        await tab.Press("Resume");
        await Expect(tab["#title .badge"]).ToHaveTextAsync("running");
        await UntilMorePairs(tab);

        tab.Excused.Add("net::ERR_");
        server.Process.Send(Signal.Kill);
        await Expect(tab["#notices"]).ToContainTextAsync("The server is not answering");
        await Expect(tab.Names).ToHaveTextAsync(["Skill"]);
    }

    [Fact]
    public async Task Off_loopback_nothing_shows_without_the_token()
    {
        using var work = new Workspace();
        var server = await Server.Start(
            work, "serve", "--listen", "0.0.0.0:0", "--cluster", "127.0.0.1:0", "--advertise", "127.0.0.1");
        await using var tab = await stage.Open("about:blank", new() { IgnoreHTTPSErrors = true });
        tab.Excused.Add("status of 401");
        await tab.Page.GotoAsync(server.Url);
        await tab.Press("Cancel");
        await tab.Press("Enter the token");
        await Expect(tab["#overview"]).ToBeHiddenAsync();
        await tab.GiveToken(server.Token);
        await Expect(tab["#overview"]).ToContainTextAsync("There are no tunes yet");
        await Expect(tab["#notices"]).ToBeEmptyAsync();
    }

    [Fact]
    public async Task A_tune_appears_when_it_starts_and_its_verification_can_be_paused()
    {
        await using var tab = await stage.Open("about:blank");
        tab.Excused.Add("status of 404");
        await tab.Page.GotoAsync(stage.Server.PageOf("later"));
        await Expect(tab["#other"]).ToContainTextAsync("There is no tune “later” yet");
        await stage.Submit("later", pairs: 5, judge: Programs.Judge("delay=20"));
        await Expect(tab["#title .badge"]).ToHaveTextAsync("finished");
        await Expect(tab["#verification"]).ToContainTextAsync("Not verified");

        await stage.Server.Post("tunes/later/verify", new { pairs = Endless });
        await Expect(tab["#verification"]).ToContainTextAsync(new Regex(@"In progress.*\d of 1,000,000"));
        await Expect(tab["#workers b"].First).ToContainTextAsync(Stage.WorkerName);
        tab.Excused.Add("status of 401");
        await tab.Press("Pause verification");
        await tab.GiveToken(stage.Server.Token);
        await Expect(tab["#verification .badge"]).ToHaveTextAsync("Test paused");
        await Expect(tab.Button("Resume verification")).ToBeEnabledAsync();
        await tab.Press("Resume verification");
        await Expect(tab["#title .badge"]).ToHaveTextAsync("verifying");
        await stage.Server.Post("tunes/later@5/cancel", new { });
    }

    [Fact]
    public async Task The_page_recovers_when_the_server_answers_again()
    {
        await using var tab = await stage.Open(stage.Server.PageOf(Stage.Spsa));
        tab.Excused.Add("net::ERR_");
        await tab.Page.RouteAsync("**/api/**", route => route.AbortAsync());
        await Expect(tab["#notices"]).ToContainTextAsync("The server is not answering");
        await tab.Page.UnrouteAllAsync();
        await Expect(tab["#notices"]).ToBeEmptyAsync();
        await Expect(tab.Names).ToHaveTextAsync(["A", "B", "C"]);
    }

    private static async Task UntilMorePairs(Tab tab)
    {
        var before = await tab["#progress progress"].GetAttributeAsync("value");
        await Expect(tab["#progress progress"]).Not.ToHaveAttributeAsync("value", before!);
    }
}
