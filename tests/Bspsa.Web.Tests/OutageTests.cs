using Bspsa.Cluster.Tests.Support;

namespace Bspsa.Web.Tests;

/// <summary>A page that is open while its server goes and comes, or refuses it.</summary>
[Collection(nameof(Stage))]
public sealed class OutageTests(Stage stage) : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task Over_tls_a_token_that_only_reads_is_told_so_and_the_report_is_saved()
    {
        await _work.Succeed(["tune", .. JudgeTune(pairs: 3)]);
        var server = await Server.Start(
            _work, "serve", "--listen", "0.0.0.0:0", "--cluster", "127.0.0.1:0", "--advertise", "127.0.0.1");
        await server.Process.UntilItSays("is active");
        var reader = (await _work.Succeed("token", "--read-only")).Output.Trim();
        await using var tab = await stage.Open(server.PageOf("t"), new() { IgnoreHTTPSErrors = true });
        tab.Excused.Add("status of 401");

        await tab.GiveToken(reader);
        await tab.Press("Extend");
        await tab.Answer("9");

        await Expect(tab["dialog [role=alert]"]).ToContainTextAsync("That token can only read");
        await tab.Press("Cancel");
        Assert.StartsWith("https://", server.Url);
        Assert.Contains("<title>", await tab.Save("Save report"));
    }

    [Fact]
    public async Task A_page_lives_through_a_failover_and_forgets_what_failed_in_an_outage()
    {
        await using var postgres = new Postgres(_work);
        await postgres.Create();
        string[] serve = ["serve", "--db", postgres.Url, "--no-play", "--cluster", "0", "--listen"];
        var active = await Server.Start(_work, [.. serve, "0"]);
        await active.Process.UntilItSays("is active");
        await _work.Succeed(["submit", "--db", postgres.Url, .. JudgeTune(pairs: 9)]);
        var port = $"{Ports.Next()}";
        var standby = await Server.Start(_work, [.. serve, port]);
        await using var tab = await stage.Open(standby.PageOf("t"));
        tab.Excused.AddRange(["status of 401", "status of 503", "net::ERR_"]);
        await Expect(tab["#title .badge"]).ToHaveTextAsync("running");
        await Expect(tab.Button("Pause")).ToBeHiddenAsync();

        active.Process.Dispose();
        await Expect(tab["#progress"]).ToContainTextAsync("No machine is playing this");
        await tab.Press("Pause");
        await tab.GiveToken(standby.Token);
        await Expect(tab["#title .badge"]).ToHaveTextAsync("paused");

        standby.Process.Dispose();
        await tab.Press("Resume");
        await Expect(tab["#notices"]).ToContainTextAsync("Could not resume");
        await Server.Start(_work, [.. serve, port]);
        await Expect(tab["#notices"]).ToBeEmptyAsync();
    }

    private string[] JudgeTune(int pairs) =>
    [
        "--name", "t", "--judge", Programs.Judge(), "--pairs", $"{pairs}",
        "--params", _work.Write("p.csv", "name,start,min,max\nA,20,0,100\n"),
    ];
}
