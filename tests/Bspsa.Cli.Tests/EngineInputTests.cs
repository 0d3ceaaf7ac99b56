namespace Bspsa.Cli.Tests;

/// <summary>Engines' declarations and users' files, as they are found.</summary>
public sealed class EngineInputTests : WarmTests
{
    private static readonly string[] Lister = Declaring(Input("engines/prints-a-list.txt"));
    private static readonly string[] Odd = Declaring(Input("engines/odd-ranges.txt"));

    [Theory]
    [InlineData(null, "rfpMargin int 80 20 140; lmrBase float 0.75 0.25 1.5")]
    [InlineData("untyped-float.csv", "lmrBase float 0.75 0 2")]
    [InlineData("other-case.csv", "rfpMargin int 80 20 140")]
    [InlineData("fishtest-table.txt", "rfpMargin int 91.27 20 140")]
    [InlineData("openbench-digest.csv", "rfpMargin int 91.27 20 140")]
    [InlineData("weather-factory-state.json", "rfpMargin int 91.27 20 140")]
    [InlineData("openbench-output.txt", "rfpMargin int 91 20 140; lmrBase float 0.8125 0.25 1.5")]
    [InlineData("openbench-frozen.txt", "rfpMargin int 80 20 140")]
    [InlineData("chess-tuning-tools.json", "rfpMargin int 80 20 140; lmrBase float 0.75 0.25 1.5")]
    public async Task Each_file_fits_an_engine_that_prints_a_list(string? file, string expected)
    {
        await Work.Succeed([.. Tune(1), .. Lister, .. file is null ? [] : new[] { "--params", Input(file) }]);
        Assert.Equal(expected, await Tuned());
    }

    [Fact]
    public async Task A_printed_list_keeps_its_steps_in_a_tune_and_in_init()
    {
        const string Rows = "rfpMargin,int,80,20,140,6,0.002\nlmrBase,float,0.75,0.25,1.5,0.0625,0.002\n";
        await Work.Succeed(["init", "--name", "i", .. Lister[..^2]]);
        Assert.EndsWith(Rows, Work.Read("i.csv"));

        await Work.Succeed([.. Tune(1), .. Lister]);
        Assert.Matches(@"^rfpMargin, int, .*, 6, 0.002\nlmrBase, float, .*, 0.0625, 0.002$", await Export("openbench"));
        Assert.All(Heard("setoption name lmrBase"), line => Assert.Matches(@" [01]\.\d+$", line));
    }

    [Fact]
    public async Task Every_export_has_the_engines_spelling()
    {
        await Work.Succeed([.. Tune(1), .. Lister, "--params", Input("other-case.csv")]);
        foreach (var format in Reports.TuneExport.ValueFormats.Append("pairs"))
        {
            Assert.Contains("rfpMargin", await Export(format), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_frozen_row_is_set_on_both_sides_and_exported()
    {
        var tune = await Work.Run([.. Tune(3), .. Lister, "--params", Input("openbench-frozen.txt")]);
        tune.Expect(0, "held on both sides", "'lmrBase' (0.75), 'Hash' (16)");
        Assert.Equal(Enumerable.Repeat("setoption name lmrBase value 0.75", 2), Heard("setoption name lmrBase"));
        Assert.Equal(Enumerable.Repeat("setoption name Hash value 16", 2), Heard("setoption name Hash"));
        Assert.Matches(@"^rfpMargin, \d+\nlmrBase, 0.75\nHash, 16\n$", await Export("openbench-results"));

        Work.Write("next.csv", await Export("csv"));
        (await Work.Run([.. Tune(1), .. Lister, "--params", "next.csv", "--name", "u"])).Expect(0, "'lmrBase' (0.75)");
        (await Work.Run([.. Tune(1), .. Lister, "--params", "next.csv", "--name", "v", "--option", "Hash=8"]))
            .Expect(2, "both held at 16 and set by --option");
    }

    [Fact]
    public async Task A_judge_is_sent_a_held_value()
    {
        Work.Write("p.csv", "name,start,min,max\nA,20,0,100\nB,7,7,7\n");
        await Work.Succeed(JudgeTune(2, "log=heard"));
        Assert.Equal([2, 2], Heard().Select(line => line.AsSpan().Count("\"B\":7}")));
    }

    [Fact]
    public async Task A_list_of_results_gives_a_side_its_values()
    {
        await Work.Succeed(["match", .. Lister, "--pairs", "1", "--plus-params", Input("openbench-output.txt")]);

        // In the process that tries the limit, and in that side's own.
        string[] values = ["setoption name lmrBase value 0.8125", "setoption name rfpMargin value 91"];
        Assert.Equal(values.Concat(values).Order(), Heard("setoption").Order());
    }

    [Theory]
    [InlineData("Wide", "Wide int 80 8 160", "start's own scale")]
    [InlineData("Open", "Open int 80 8 160", "start's own scale")]
    [InlineData("Outside", "Outside int 10 0 10", "default is outside the range")]
    [InlineData("Ranged", "Ranged float 0.75 0.25 1.5", "")]
    [InlineData("UseProbCut", "UseProbCut int 1 0 1", "")]
    [InlineData("style", "Style int 0 0 2", "")]
    [InlineData("*", "Wide int 80 8 160; Open int 80 8 160; Outside int 10 0 10; Ranged float 0.75 0.25 1.5",
        "it is a choice; name it in full to tune it: 'UseProbCut', 'Style'")]
    public async Task An_odd_option_is_tuned_with_a_word_on_what_was_assumed(string pattern, string tuned, string said)
    {
        (await Work.Run([.. Tune(1), .. Odd, "--param", pattern])).Expect(0, said);
        Assert.Equal(tuned, await Tuned());
    }

    [Theory]
    [InlineData("Bare,5,0,10", "Bare int 5 0 10", "tuned as an int")]
    [InlineData("Bare,0.5,0,1", "Bare float 0.5 0 1", "")]
    [InlineData("Wide,80,-20000,20000", "Wide int 80 -20000 20000", "")]
    [InlineData("Wide,80,-999999999,999999999", "Wide int 80 8 160", "start's own scale")]
    [InlineData("Open,0.75,0,2", "Open int 0.75 0 2", "starts between whole numbers")]
    public async Task A_row_is_fitted_to_an_odd_option(string row, string tuned, string said)
    {
        Work.Write("odd.csv", $"name,start,min,max\n{row}\n");
        (await Work.Run([.. Tune(1), .. Odd, "--params", "odd.csv"])).Expect(0, said);
        Assert.Equal(tuned, await Tuned());
    }

    [Theory]
    [InlineData("Bare", "start is missing")]
    [InlineData("Use*", "'UseProbCut' is skipped, because it is a choice")]
    public async Task What_cannot_be_picked_says_why(string pattern, string said) =>
        (await Work.Run([.. Tune(1), .. Odd, "--param", pattern])).Expect(2, said);

    [Theory]
    [InlineData("a, int, 500, 0, 1000, 50, 0.002", "spin default 500 min 0 max 600", "a int 500 0 600", "goes beyond")]
    [InlineData("a,-40,-20,-80,3,0.002", "spin default -40 min -20 max -80", "a int -40 -80 -20", "swapped")]
    [InlineData("a,5,0,9,nan,0.002", "spin default 5 min 0 max 9", "a int 5 0 9", "cannot be used")]
    [InlineData("a, float, 5, 0, 9, 1, 0.002", "spin default 5 min 0 max 9", "a int 5 0 9", "only whole numbers")]
    [InlineData("a, float, 2, 1, 3, 0.1, 0.002", "string default 2", "a float 2 1 3", "")]
    [InlineData("a, int, 9, -999999999, 999999999, 1e8, 0.002", "spin default 9", "a int 9 1 18", "own scale")]
    [InlineData("{\"a\": {\"value\": 5, \"min_value\": 1, \"max_value\": 8, \"step\": 2}}", "spin default 5",
        "a int 5 1 8", "")]
    [InlineData("info string a,5,1,8,1,0.002", "spin default 5 min 0 max 9", "a int 5 1 8", "")]
    public async Task A_printed_row_is_mended_with_a_word(string row, string option, string tuned, string said)
    {
        Work.Write("uci", $"{row}\nid name X\noption name a type {option}\nuciok\n");
        (await Work.Run([.. Tune(1), .. Declaring("uci")])).Expect(0, said);
        Assert.Equal(tuned, await Tuned());
    }

    [Theory]
    [InlineData("50", "90", "10")]
    [InlineData("10", "50", "90")]
    [InlineData("50", "10", "90")]
    public async Task The_best_choice_is_found_wherever_it_stands(string first, string second, string third)
    {
        Work.Write("uci", $"option name Skill type combo default {first} var {first} var {second} var {third}\nuciok");
        await Work.Succeed([.. Tune(150), .. Declaring("uci"), "--param", "Skill", "--method", "adaptive"]);
        Assert.Equal("setoption name Skill value 90\n", await Export("uci"));
    }

    [Fact]
    public async Task Choices_are_sent_and_exported_by_name_and_start_the_next_tune()
    {
        await Work.Succeed([.. Tune(8), .. Odd, "--param", "UseProbCut", "--param", "Style"]);
        Assert.Equal(
            ["false", "true"], Heard("setoption name Use").Select(line => line.Split(' ')[^1]).ToHashSet().Order());
        Assert.Matches(@"""UseProbCut"": (true|false),\s+""Style"": ""(Solid|Normal|Risky)""", await Export("json"));
        (await Work.Run("export", "t", "--format", "fishtest")).Expect(2, "it is a choice");

        Work.Write("next.csv", await Export("csv"));
        await Work.Succeed([.. Tune(1), .. Odd, "--params", "next.csv", "--name", "u"]);
        Assert.Equal(
            (await Work.Status("t")).Parameters.Select(one => one.Shipped),
            (await Work.Status("u")).Parameters.Select(one => one.Start));
    }

    [Theory]
    [InlineData("tune", "chess", "--option")]
    [InlineData("tune", "atomic", null)]
    [InlineData("match", "chess", "--plus")]
    public async Task A_variant_is_refused_before_any_game(string command, string standard, string? flag)
    {
        var engine = Programs.Engine(
            $"option=UCI_Variant type combo default {standard} var chess var atomic", "log=heard");
        string[] flags = flag is null ? [] : [flag, "UCI_Variant=atomic"];
        (await Work.Run([command, .. engine, "--params", "skill.csv", "--depth", "1", "--pairs", "1", .. flags]))
            .Expect(2, "UCI_Variant is 'atomic'");
        Assert.Empty(Heard("go"));
    }

    [Fact]
    public async Task With_nodestime_the_real_clock_has_a_wide_margin()
    {
        var engine = Programs.Engine("option=nodestime type spin default 0 min 0 max 9999", "fault=slow", "pause=150");
        string[] match = ["match", .. engine, "--tc", "0.001", "--pairs", "1", "--draw", "9999,1,1", "--json"];
        Assert.Equal(2, (await Work.Succeed(match)).Json<MatchReport>().Faults.TimeLosses);
        var spent = await Work.Succeed([.. match, "--option", "nodestime=600"]);
        Assert.Equal(0, spent.Json<MatchReport>().Faults.TimeLosses);
    }

    private static string Input(string name) => Path.Combine(AppContext.BaseDirectory, "inputs", name);

    private static string[] Declaring(string file) =>
        [.. Programs.Engine($"declare={file}", "log=heard"), "--depth", "1"];

    private async Task<string> Export(string format) => (await Work.Succeed("export", "t", "--format", format)).Output;

    private async Task<string> Tuned() => string.Join(
        "; ", (await Work.Status("t")).Parameters.Select(p => $"{p.Name} {p.Type} {p.Start} {p.Min} {p.Max}"));
}
