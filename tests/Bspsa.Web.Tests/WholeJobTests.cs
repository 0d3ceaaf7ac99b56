using System.Text.RegularExpressions;

namespace Bspsa.Web.Tests;

/// <summary>All that the terminal does to a tune or a test, from its page.</summary>
[Collection(nameof(Stage))]
public sealed class WholeJobTests(Stage stage) : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_tune_goes_from_pasted_rows_to_a_patch_and_a_tested_commit()
    {
        var repository = SmallEngine.Create(_work);
        repository.Commit();
        var (server, tab) = await Open("#new=tune");
        await using var _ = tab;
        foreach (var field in new[] { "pairs", "hours", "nodes", "depth", "build", "numbers" })
        {
            await Expect(tab[$"[name={field}]"]).ToBeVisibleAsync();
        }

        await tab.Fill(("repo", "small"), ("param", "name,start,min,max\nRookValue,100,0,many"), ("pairs", "6"));
        await tab["summary"].ClickAsync();
        await tab.Fill(("method", "spsa"), ("no-check", "yes"), ("seed", "1"));
        await tab.Press("Queue the tune");
        await tab.GiveToken(server.Token);
        await Expect(tab.ErrorOf("param")).ToContainTextAsync("Parameters, line 2: ");
        await Expect(tab.ErrorOf("tc")).ToContainTextAsync("give “Clock”, “Nodes”, “Depth” or “Move time”");
        await tab.Page.ReloadAsync();
        await Expect(tab["[name=pairs]"]).ToHaveValueAsync("6");
        await tab.Fill(("param", "name,start,min,max\nRookValue,500,300,900"), ("depth", "1"));
        await tab.Press("Queue the tune");
        await Expect(tab["#title"]).ToContainTextAsync(new Regex("^smallfinished1 parameter.*depth 1"));
        await Expect(tab["#answer"]).ToContainTextAsync("test the values: “Verify”");

        _work.Write("tuned.patch", await tab.Save("Save patch"));
        repository.Git("am", _work.PathOf("tuned.patch"));
        await server.Post("tests", new Dictionary<string, object>
        {
            ["name"] = "commit",
            ["repo"] = "small",
            ["base-ref"] = "main~",
            ["depth"] = 1,
            ["pairs"] = 1,
        });
        await Expect(tab["#verification"]).ToContainTextAsync("This is the test of its commit, commit.");

        await tab.Press("Verify");
        await tab.Press("Cancel verification");
        await tab.Press("Cancel it");
        await tab.Press("Resume verification");
        await Expect(tab["#title .badge"]).ToHaveTextAsync("verifying");

        await tab.Follow("New tune");
        await tab.Press("Queue the tune");
        var newest = repository.Git("rev-parse", "--short=8", "HEAD");
        await Expect(tab["#title"]).ToContainTextAsync(new Regex($"^small-2.*{newest}"));
    }

    [Fact]
    public async Task A_test_is_mended_changed_searched_for_and_run_deeper()
    {
        var repository = SmallEngine.Create(_work);
        repository.Commit();
        repository.Git("switch", "--quiet", "--create", "idea");
        repository.With("src/tunables.h", "not C").Commit();
        var (server, tab) = await Open("#new=test");
        await using var _ = tab;

        await tab.Fill(("repo", "small"), ("ref", "ieda"), ("tc", "fast"), ("sprt", "5"), ("name", "nmp"));
        await tab.Press("Queue the test");
        await tab.GiveToken(server.Token);
        await Expect(tab.ErrorOf("ref")).ToContainTextAsync(new Regex("^Branch: .* no branch, tag or commit 'ieda'"));
        await Expect(tab.ErrorOf("tc")).ToContainTextAsync("Clock must be");
        await Expect(tab.ErrorOf("sprt")).ToContainTextAsync("Bounds must be");
        await tab.Fill(("ref", "idea"), ("tc", ""), ("depth", "1"), ("sprt", "0,0.1"), ("pairs", "900000"));
        await tab.Press("Queue the test");
        await Expect(tab["#title .badge"]).ToHaveTextAsync("failed");
        repository.Git("checkout", "main", "src/tunables.h");
        repository.Commit("Try null move pruning");
        await tab.Press("Test the branch’s newest commit");
        await Expect(tab["#title"]).ToContainTextAsync(new Regex("running.*Try null move pruning"));
        await Expect(tab["#verification"]).ToContainTextAsync("This is in doubt: the two sides are the same engine");
        await tab.Press("Extend");
        await tab.Answer("950000");
        await Expect(tab["#progress"]).ToContainTextAsync("of at most 950,000");

        var held = new TaskCompletionSource();
        await tab.Page.RouteAsync("**/priority", async route =>
        {
            await held.Task;
            await route.ContinueAsync();
        });
        await tab.Press("Priority");
        await tab.Answer("7");
        await tab.Press("Cancel test");
        await tab.Press("Cancel it");
        await Expect(tab["#notices"]).ToHaveTextAsync("Under way: change the priority…");
        held.SetResult();
        await Expect(tab["#title"]).ToContainTextAsync(new Regex("cancelled.*depth 1 · priority 7"));
        await tab.Press("Copy");
        await Eventually.True(
            async () => (await tab.Page.EvaluateAsync<string>("navigator.clipboard.readText()")).Contains("\nPenta | "),
            "the block was copied");

        await tab.Follow("List");
        await tab.Page.GetByLabel("Filter the list").FillAsync("null pruning");
        await tab.Page.ReloadAsync();
        await Expect(tab["#overview li"]).ToHaveTextAsync([new Regex("^idea-vs-.*depth 1 · priority 7")]);
        await tab["#overview li a"].ClickAsync();
        await tab.Follow("Run again at a longer clock");
        await Expect(tab["[name=depth]"]).ToHaveValueAsync("3");
        await tab.Fill(("name", "nmp"));
        await tab.Press("Queue the test");
        await Expect(tab["#title"]).ToContainTextAsync(new Regex("^nmp-2.*depth 3"));

        // The page may ask for it once more as it goes.
        tab.Excused.Add("status of 404");
        await Expect(tab.Button("Remove")).ToBeHiddenAsync();
        await tab.Press("Cancel test");
        await tab.Press("Cancel it");
        await tab.Press("Remove");
        await tab.Press("Remove it");
        await Expect(tab["#overview li"]).ToHaveTextAsync([new Regex("^idea-vs-"), new Regex("^nmp")]);
        (await _work.Run("status", "nmp-2")).Expect(2, "there is no tune 'nmp-2'");
    }

    [Fact]
    public async Task The_page_follows_its_workers_and_its_values()
    {
        _work.Write("p.csv", "name,start,min,max\nA,20,0,100\n");
        var (server, tab) = await Open("#tune=t", "--no-play");
        await using var _ = tab;
        tab.Excused.Add("status of 404");
        var port = Regex.Match(server.Process.Errors, @"workers join at (\S+?)""").Groups[1].Value;
        Child Worker() => _work.Start("worker", "--join", port, "--name", "twin", "--judge", Programs.Judge());

        await server.Post(
            "tunes", new { name = "t", judge = Programs.Judge(), @params = "p.csv", pairs = 400, seed = 1 });
        await Expect(tab["#progress"]).ToContainTextAsync("No machine is playing this");
        Assert.Equal("setoption name A value 20\n", await tab.Copy("uci"));
        Child[] workers = [Worker(), Worker()];
        await Expect(tab["#title .badge"]).ToHaveTextAsync("finished");
        var final = (await _work.Succeed("export", "t", "--format", "uci")).Output;
        await Expect(tab["#export-text"]).ToHaveValueAsync(final);
        await Expect(tab["#copied"]).ToContainTextAsync("The values have changed since you copied them.");

        await tab.Follow("Machines");
        await Expect(tab["#other .badge"]).ToHaveTextAsync(["idle", "idle"]);
        workers[0].Dispose();
        await Expect(tab["#other .badge"]).ToHaveTextAsync(["idle", "gone"]);
    }

    private async Task<(Server, Tab)> Open(string address, params string[] flags)
    {
        var server = await Server.Start(_work, ["serve", "--listen", "0", .. flags.DefaultIfEmpty("--concurrency=1")]);
        await server.Process.UntilItSays("is active");
        var tab = await stage.Open(server.Url + address);
        tab.Excused.AddRange(["status of 401", "status of 400"]);
        return (server, tab);
    }
}
