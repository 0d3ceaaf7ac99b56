using System.Text.RegularExpressions;

namespace Bspsa.Web.Tests;

/// <summary>Tests and tunes that are started, changed and read on a phone.</summary>
[Collection(nameof(Stage))]
public sealed class WorkingDayTests(Stage stage) : IDisposable
{
    private const string Branch = "<img/src=x/onerror=alert(1)>&#`id`$(id)\"'";

    private static readonly string Subject = $"</script><b>{new string('W', 120)}</b>";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_test_is_queued_followed_changed_and_run_again()
    {
        var repository = SmallEngine.Create(_work);
        repository.Commit("Begin");
        repository.Git("checkout", "-b", Branch);
        var commit = repository.With("NOTES", "").Commit(Subject);
        _work.Environment["BUILD_WAITS_FOR"] = _work.PathOf("go");
        var (server, tab) = await Open("#new=test");
        await using var _ = tab;

        await tab.Fill(
            ("repo", "small"), ("ref", "absent"), ("base-ref", "main"), ("tc", "0.2+0.002"), ("sprt", "1,0"));
        await tab.Press("Queue the test");
        await tab.GiveToken(server.Token);
        await Expect(tab.ErrorOf("ref")).ToContainTextAsync("has no branch, tag or commit 'absent'");
        await Expect(tab.ErrorOf("sprt")).ToContainTextAsync("must be two rising numbers");
        await tab.Fill(("ref", Branch));
        await tab.Press("Queue the test");
        await Expect(tab.ErrorOf("sprt")).ToContainTextAsync("must be two rising numbers");
        await Expect(tab.ErrorOf("ref")).ToBeEmptyAsync();
        await AssertFitsAPhone(tab);
        await tab.Fill(("sprt", "0,0.5"), ("name", "first"));
        await tab.Press("Queue the test");
        await Expect(tab["#title .badge"]).ToHaveTextAsync("building");
        await Expect(tab["#title .subject"]).ToHaveTextAsync(Subject);
        await Expect(tab["#title"]).ToContainTextAsync(Branch);

        _work.Write("go", "");
        await server.Until("first", status => (int)status["pairs"]!["done"]! > 1);
        await tab.UntilDrawn("#llr");
        await Expect(tab["#results"]).ToContainTextAsync("For the new engine, against the base.");
        await tab.Press("Priority");
        await tab.Answer("7");
        await server.Until("first", status => (int)status["priority"]! == 7);
        await AssertFitsAPhone(tab);

        await tab.Follow("Machines");
        await Expect(tab["#other li.card"]).ToContainTextAsync(new Regex("^homeplayingLast seen .*first.*pairs/s"));
        await AssertFitsAPhone(tab);
        await tab.Follow("List");
        await Expect(tab["#overview li"]).ToContainTextAsync(
            new Regex($@"^firstrunningtest · .*± .* Elo, LLR .*{Regex.Escape(Subject)}.* about .* left"));
        await AssertFitsAPhone(tab);
        await tab.Page.GetByLabel("Filter the list").FillAsync("nothing like it");
        await Expect(tab["#overview"]).ToContainTextAsync("None fits.");
        await tab.Page.GetByLabel("Filter the list").FillAsync("</script>");
        await tab.Follow("first");
        await tab.Press("Cancel test");
        await tab.Press("Cancel it");
        await Expect(tab["#title .badge"]).ToHaveTextAsync("cancelled");

        repository.With("NOTES", "The branch moves on.").Commit();
        await tab.Follow("Run again at a longer clock");
        await Expect(tab["[name=tc]"]).ToHaveValueAsync("1.2+0.012");
        await Expect(tab["[name=ref]"]).ToHaveValueAsync(Branch);
        await tab.Fill(("name", "longer"));
        await tab.Press("Queue the test");
        await Expect(tab["#title .badge"]).ToHaveTextAsync("running");
        await Expect(tab["#verification pre"]).ToContainTextAsync(new Regex(@"1\.2\+0\.012s[\s\S]*\[0\.00, 0\.50\]"));
        Assert.Equal(commit, (string?)(await server.Status("longer"))["source"]!["commit"]);
    }

    [Fact]
    public async Task A_tune_is_filled_in_from_the_last_and_extended_and_a_machine_that_left_is_shown()
    {
        SmallEngine.Create(_work).Commit("Begin");
        var (server, tab) = await Open("#all");
        await using var _ = tab;
        await _work.Succeed("submit", "--repo", "small", "--param", "RookValue", "--depth", "1", "--pairs", "3");
        var port = Regex.Match(server.Process.Errors, @"workers join at (\S+?)""").Groups[1].Value;
        var worker = _work.Start("worker", "--join", port, "--name", "<i>attic", "--judge", Programs.Judge());
        await server.Process.UntilItSays("attic joined");
        worker.Dispose();

        await tab.Follow("New tune");
        await Expect(tab["[name=param]"]).ToHaveValueAsync("RookValue");
        await tab.Fill(("param", "RookValue\nQueenValue"), ("name", "both"));
        await tab.Press("Queue the tune");
        await tab.GiveToken(server.Token);
        await Expect(tab["#title .badge"]).ToHaveTextAsync("finished");
        await tab.Press("Extend");
        await tab.Answer("5");
        await Expect(tab["#progress"]).ToContainTextAsync("5 of 5 pairs");
        await Expect(tab["#title"]).ToContainTextAsync("2 parameters");
        await AssertFitsAPhone(tab);
        await tab.Follow("Machines");
        await Expect(tab["#other li.card"].Last).ToContainTextAsync("<i>atticgoneLast seen");
    }

    [Fact]
    public async Task An_improvement_is_queued_and_ends_with_its_diff_and_its_branch()
    {
        NumberEngine.Create(_work).Commit();
        var (server, tab) = await Open("#all");
        await using var _ = tab;
        await server.Post("improvements", new Dictionary<string, object>
        {
            ["repo"] = NumberEngine.Folder,
            ["params"] = NumberEngine.Parameters(_work, ("rook_value", 110, 900)),
            ["hours"] = 1,
            ["pairs"] = 100,
            ["depth"] = 1,
            ["hold"] = 10,
            ["seed"] = 1,
            ["no-check"] = true,
        });

        await Expect(tab["#overview .outcome"]).ToContainTextAsync("Passed: ");
        await tab.Follow(NumberEngine.Folder);
        await Expect(tab["#improvement .story"].First).ToContainTextAsync("git merge bspsa/plain");
        await Expect(tab["#improvement section h2"]).ToHaveTextAsync(["Test at depth 1", "Test at depth 3"]);
        await Expect(tab["#diff li"]).ToContainTextAsync(new Regex(@"main.c:7\+[\d.]+ Elo expected"));
        await Expect(tab["#diff del"]).ToHaveTextAsync("static const int rook_value = 110;");
        await AssertFitsAPhone(tab);

        await tab.Follow("Improve");
        await tab.Fill(("name", "again"));
        await tab.Press("Queue the improvement");
        await tab.GiveToken(server.Token);
        await Expect(tab["#title"]).ToContainTextAsync(new Regex("^again.*improve"));
    }

    private static async Task AssertFitsAPhone(Tab tab)
    {
        Assert.Empty(await tab.Page.EvaluateAsync<string[]>("""
            [...document.querySelectorAll("html, body *:not(input, textarea)")]
              .filter(one => one.scrollWidth > one.clientWidth + 1
                && (one.localName === "html" || getComputedStyle(one).overflowX === "auto"))
              .map(one => one.cloneNode().outerHTML)
            """));
        Assert.DoesNotContain('`', (await tab["body"].InnerTextAsync()).Replace("`id`", ""));
        await Expect(tab["main :is(img, script)"]).ToHaveCountAsync(0);
    }

    private async Task<(Server, Tab)> Open(string address)
    {
        var server = await Server.Start(_work, "serve", "--listen", "0", "--name", "home", "--concurrency", "1");
        await server.Process.UntilItSays("is active");
        var tab = await stage.Open(server.Url + address, new() { ViewportSize = new() { Width = 360, Height = 740 } });
        tab.Excused.AddRange(["status of 401", "status of 400"]);
        return (server, tab);
    }
}
