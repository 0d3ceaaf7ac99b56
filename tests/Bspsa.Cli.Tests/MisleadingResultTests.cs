using System.Text.Json.Nodes;
using Bspsa.Cli.Remote;
using Bspsa.Reports;
using Bspsa.Storage;

namespace Bspsa.Cli.Tests;

public sealed class MisleadingResultTests : WarmTests
{
    [Fact]
    public async Task Forfeits_stand_beside_the_verdict_everywhere()
    {
        const string Doubt = "4 of 4 games were lost on time: 0 by the new engine, and 4 by the base";
        string[] test =
        [
            "test", "--name", "t", .. Programs.Engine("delay=20"), "--tc", "600+1", "--base-tc", "0.01+0",
            "--time-margin", "0", "--pairs", "2", "--concurrency", "1",
        ];

        var words = (await Work.Succeed(test)).Output;
        var json = JsonNode.Parse((await Work.Succeed([.. test, "--json"])).Output)!;

        Assert.Matches($"verdict: .*\nwarning: {Doubt}", words);
        Assert.Contains($"\nDoubt | {Doubt}", words);
        Assert.StartsWith(Doubt, (string?)json["warnings"]![0]);
        Assert.Equal((0, 4), ((int)json["forfeits"]!["plus"]!, (int)json["forfeits"]!["minus"]!));
        Assert.StartsWith(Doubt, Assert.Single((await Work.Status("t")).Warnings));
        using var store = new SqliteDatabase(Work.PathOf(".bspsa"));
        using var catalogue = new TuneCatalogue(store);
        Assert.Contains($"warning: {Doubt}", Notifier.Body(catalogue.Document("t")));
    }

    [Fact]
    public async Task A_stale_start_is_named_before_the_first_game_and_its_value_is_still_written()
    {
        var repository = SmallEngine.Create(Work);
        repository.Commit();
        Work.Write("stale.csv", "name,start,min,max\nRookValue,700,600,800\n");

        var tune = await Work.Run([.. Tune(2), "--repo", "small", "--params", "stale.csv", "--depth", "1"]);
        await Work.Succeed("apply", "t", "--source", "small");

        tune.Expect(0, "may be out of date: 'RookValue' (start 700, default 100)");
        var value = (await Work.Status("t"))["RookValue"].Shipped;
        Assert.StartsWith($"TUNABLE(RookValue, {value}, 0, 1500)", Work.Read("small/src/tunables.h"));
    }

    [Fact]
    public async Task An_export_says_which_steps_it_has_changed()
    {
        Work.Write("p.csv", "name,start,min,max,c_end\nA,20,0,100,1\nB,80,0,100,5\n");
        await Work.Succeed(JudgeTune(1));

        (await Work.Run("export", "t", "--format", "weather-factory")).Expect(0, "1 of 2 steps are raised to 2");
        Assert.Equal("", (await Work.Succeed("export", "t", "--format", "fishtest")).Errors);
    }

    [Fact]
    public async Task A_store_that_cannot_be_written_is_read()
    {
        const string ReadOnly = "mount --bind .bspsa .bspsa && mount -o remount,ro,bind .bspsa && exec \"$@\"";
        string[] prefix = ["unshare", "--map-root-user", "--mount", "sh", "-c", ReadOnly, "sh"];
        (await Work.RunAlone(JudgeTune(3))).Expect(0);

        var status = await Work.StartUnder(prefix, "status", "t", "--json").Ended();
        var export = await Work.StartUnder(prefix, "export", "t", "--format", "pairs").Ended();
        var more = await Work.StartUnder(prefix, JudgeTune(4)).Ended();

        Assert.Equal(3, status.Expect(0).Json<Status>().Pairs.Done);
        Assert.Equal(3, export.Expect(0).JsonLines<Pair>().Count);
        more.Expect(2, "cannot write to the data folder");
    }
}
