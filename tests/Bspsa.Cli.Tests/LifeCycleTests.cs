using System.Text.RegularExpressions;

namespace Bspsa.Cli.Tests;

/// <summary>A tune after its first run: read, gone on from, given more time, and removed.</summary>
public sealed class LifeCycleTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task The_answer_leads_to_a_wider_tune_that_keeps_the_games_and_outlives_the_first()
    {
        // The judge's optimum is 50.
        var rest = string.Concat(Enumerable.Range(0, 11).Select(i => $"P{i},{(i == 0 ? 20 : 50)},0,100\n"));
        _work.Write("narrow.csv", $"name,start,min,max\nCramped,10,0,30\n{rest}");
        _work.Write("wide.csv", $"name,start,min,max\nCramped,10,0,100\n{rest}");

        var lines = (await _work.Succeed(Tune("first", "narrow.csv", "--pairs", "1500"))).Output.Split('\n');
        Assert.StartsWith("expected gain +", lines[1]);
        Assert.StartsWith("next: Widen the range of Cramped, and start a tune with `--from first`", lines[2]);
        Assert.Matches(@"^Cramped +10 +30 +\d+ to 30 .* pressed against its max", lines[4]);
        Assert.Contains(lines, line => line.StartsWith("and ", StringComparison.Ordinal) && line.Contains("--all"));
        Assert.Equal(11, Regex.Count((await _work.Succeed("status", "first", "--all")).Output, @"(?m)^P\d+ +\d"));

        (await _work.Run(Tune("first", "wide.csv", "--from", "first", "--pairs", "1"))).Expect(2, "a new --name");
        (await _work.Run(Tune("second", "wide.csv", "--from", "first", "--pairs", "1"))).Expect(0, "1500 pairs still");
        (await _work.Run("remove", "first")).Expect(2, "'first' is kept");
        var before = new FileInfo(_work.PathOf(".bspsa/bspsa.db")).Length;
        await _work.Succeed("remove", "first", "--yes");

        Assert.InRange(new FileInfo(_work.PathOf(".bspsa/bspsa.db")).Length, 0, before / 2);
        (await _work.Run("status", "first")).Expect(2, "there is no tune 'first'");
        var second = await _work.Status("second");
        Assert.InRange(second["P0"].Value, 44, 56);
        Assert.InRange(second["Cramped"].Value, 31, 70);
    }

    [Fact]
    public async Task Another_judge_s_optima_are_doubted()
    {
        _work.Write("p.csv", "name,start,min,max\nA,20,0,100\n");
        await _work.Succeed(Tune("first", "p.csv", "--pairs", "300"));

        var outcome = await _work.Run(
            Tune("second", "p.csv", "--from", "first", "--pairs", "1", "--judge", Programs.Judge("delay=1")));

        outcome.Expect(0, "The judge differs, so their curvatures carry over");
    }

    [Fact]
    public async Task A_budget_of_time_ends_on_whole_pairs_and_can_grow()
    {
        _work.Write("p.csv", "name,start,min,max\nA,20,0,100\n");
        string[] tune = Tune("t", "p.csv", "--judge", Programs.Judge("delay=20"), "--hours");

        await _work.Succeed([.. tune, "0.0005"]);
        var first = await _work.Status("t");
        (await _work.Run([.. tune, "0.0005"])).Expect(0, "already finished; a larger --hours");
        await _work.Succeed("tune", "--name", "t", "--hours", "0.002");

        var pairs = await _work.Pairs("t");
        Assert.Equal(("finished", first.Pairs.Done), (first.State, first.Pairs.Total));
        Assert.True(pairs.Count > first.Pairs.Done);
        Assert.Equal(Enumerable.Range(1, pairs.Count), pairs.Select(pair => (int)pair.Ticket).Order());
        await _work.Succeed(Tune("capped", "p.csv", "--hours", "1", "--pairs", "7"));
        Assert.Equal(new Progress(7, 7), (await _work.Status("capped")).Pairs);
    }

    [Fact]
    public async Task A_running_tune_is_not_removed()
    {
        _work.Write("p.csv", "name,start,min,max\nA,20,0,100\n");
        var running = _work.Start(
            Tune("t", "p.csv", "--judge", Programs.Judge("delay=20", "log=heard"), "--hours", "1"));
        await running.Until(() => _work.Heard("heard") is [_, ..], "a pair was played");

        (await _work.Run("remove", "t", "--yes")).Expect(2, "'t' is being run");
    }

    [Fact]
    public async Task Drawn_pairs_bring_advice_on_a_book()
    {
        var outcome = await _work.Succeed(
            "tune", "--engine", "bspsa-sample-engine", "--param", "Centre", "--depth", "1", "--draw", "100000,1,0",
            "--pairs", "30", "--no-check");

        Assert.Matches(@"note: \d+% of the pairs are drawn.*unbalanced --book", outcome.Output);
    }

    private static string[] Tune(string name, string parameters, params string[] flags) =>
    [
        "tune", "--name", name, "--judge", Programs.Judge(), "--params", parameters, "--seed", "1",
        "--concurrency", "1", .. flags,
    ];
}
