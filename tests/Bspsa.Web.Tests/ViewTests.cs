using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Reports.Documents;

namespace Bspsa.Web.Tests;

[Collection(nameof(Stage))]
public sealed class ViewTests(Stage stage)
{
    [Fact]
    public async Task The_list_leads_to_a_tune_whose_names_stay_text()
    {
        await using var tab = await stage.Open(stage.Server.Url);
        await Expect(tab["#overview li"].Filter(new() { HasText = Stage.Odd }))
            .ToContainTextAsync(new Regex("finished.*Stronger.*600 of 600 pairs"));
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = Stage.Odd }).PressAsync("Enter");
        await ExpectOddTune(tab);
    }

    [Fact]
    public async Task The_figures_are_those_of_the_status()
    {
        var status = await stage.Server.Status(Stage.Odd);
        await using var tab = await stage.Open(stage.Server.PageOf(Stage.Odd));
        await Expect(tab["#gain .figure"]).ToContainTextAsync($"+{(double)status["gain"]!["value"]!:0.0} Elo");
        await Expect(tab["#results tr > :nth-child(3)"])
            .ToHaveTextAsync(status["pentanomial"]!.AsArray().Select(count => $"{count}"));
        await Expect(tab["#rows tr > :nth-child(3)"])
            .ToHaveTextAsync(status["parameters"]!.AsArray().Select(parameter => $"{parameter!["shipped"]}"));
        await tab.UntilDrawn("#gain");
        await tab.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await tab.UntilDrawn("#gain");
    }

    [Fact]
    public async Task Sorting_and_filtering_move_the_table_and_the_charts_together()
    {
        await using var tab = await stage.Open(stage.Server.PageOf(Stage.Odd));
        var starts = tab["#rows tr > :nth-child(2)"];
        await tab.Press("Start");
        await Expect(starts).ToHaveTextAsync(["100", "85", "30", "20", "9.5"]);
        await tab["th[aria-sort=descending] button"].PressAsync("Enter");
        await Expect(starts).ToHaveTextAsync(["9.5", "20", "30", "85", "100"]);
        await Expect(tab.ChartNames).ToHaveTextAsync(await tab.Names.AllTextContentsAsync());

        await tab["#filter"].FillAsync("SCRIPT");
        await Expect(tab.Names).ToHaveTextAsync(["</script>", "<!--<script>"]);
        await Expect(tab.ChartNames).ToHaveTextAsync(["</script>", "<!--<script>"]);
        await tab["#filter"].FillAsync("[none");
        await Expect(tab["#shown"]).ToHaveTextAsync("No parameter matches.");
        await Expect(tab.ChartNames).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_charts_show_curves_or_paths_under_the_advice_of_the_status()
    {
        var status = await stage.Server.Status(Stage.Odd);
        await using var tab = await stage.Open(stage.Server.PageOf(Stage.Odd));
        var chart = tab["#charts .chart"].First;

        await Expect(tab["#answer .next"]).ToHaveTextAsync($"{status["answer"]!["next_on_page"]}");
        await Expect(chart).ToHaveAttributeAsync("aria-label", new Regex(@"^Elo against .*highest near [45]\d$"));
        await tab["#chart-kind"].SelectOptionAsync("Value over time");
        await Expect(chart).ToHaveAttributeAsync("aria-label", new Regex("^Path of "));
    }

    [Theory]
    [InlineData("Unclear", 2.9, 60, "probably matters")]
    [InlineData("Unclear", -1, 60, "too early to tell")]
    [InlineData("Flat", 0.1, 60, "matters little")]
    [InlineData("Flat", 0, 50, "does not matter")]
    public void A_label_agrees_with_its_figures(string influence, double leastElo, double value, string label)
    {
        var finding = new ParameterFinding(
            value, Elo: new Estimate(15.7, leastElo, 28.5), Influence: Enum.Parse<Influence>(influence));

        Assert.Equal(label, ParameterDocument.Of(new(new Parameter("A", 50, 0, 100), finding)).Label);
    }

    [Fact]
    public async Task An_export_is_copied_or_says_why_not()
    {
        await using var tab = await stage.Open(stage.Server.PageOf(Stage.Odd));
        await ExpectOddExports(stage, tab);
    }

    [Fact]
    public async Task Spsa_shows_no_intervals_and_no_gain()
    {
        await using var tab = await stage.Open(stage.Server.PageOf(Stage.Spsa));
        await tab.UntilDrawn("#charts");
        await Expect(tab["#columns th:visible"]).ToHaveTextAsync(["Parameter", "Start", "Value", "Move in range"]);
        await Expect(tab["#gain"]).ToContainTextAsync("No estimate");
    }

    [Fact]
    public async Task Bspsa_shows_intervals()
    {
        await stage.Submit("bayes", pairs: 20, method: "bspsa");
        await using var tab = await stage.Open(stage.Server.PageOf("bayes"));
        await tab.UntilDrawn("#charts");
        await Expect(tab["#rows tr > :nth-child(4)"].First).ToHaveTextAsync(new Regex(@"^\d+ to \d+$"));
    }

    [Fact]
    public async Task A_calibration_shows_its_findings_and_no_values()
    {
        await stage.Work.Succeed(
            "calibrate", "--name", "gauge", "--judge", Programs.Judge(), "--params", "abc.csv", "--pairs", "60");
        await using var tab = await stage.Open(stage.Server.Url + "#all");
        await tab["#overview a"].Filter(new() { HasText = "gauge" }).ClickAsync();
        await Expect(tab["#progress"]).ToContainTextAsync(new Regex("100%.*A calibration has no tuned values"));
        await Expect(tab["#calibration tbody th"]).ToHaveTextAsync(["A", "B", "C"]);
        await Expect(tab["#calibration tbody td"].Nth(3)).ToHaveTextAsync(new Regex(@"^\S+ to \S+$"));
        await Expect(tab["#parameters"]).ToBeHiddenAsync();
    }

    [Theory]
    [InlineData("passed", 0, "Stronger")]
    [InlineData("passed", -3, "No regression")]
    [InlineData("failed", 0, "Not passed")]
    [InlineData("weaker", 0, "Weaker")]
    [InlineData("inconclusive", 0, "Inconclusive")]
    public async Task A_verdict_is_put_plainly(string verdict, int elo0, string word)
    {
        await using var tab = await OpenAltered(status =>
        {
            status["verification"]!["verdict"] = verdict;
            status["verification"]!["sprt"] =
                new JsonObject { ["elo0"] = elo0, ["elo1"] = 5, ["llr"] = -1.5, ["limit"] = 3, ["pass_limit"] = 3 };
        });
        await Expect(tab["#verification .badge"]).ToHaveTextAsync(word);
        await Expect(tab["#verification"]).ToContainTextAsync("LLR −1.50");
    }

    [Fact]
    public async Task A_sequential_tests_note_is_shown()
    {
        await using var tab = await OpenAltered(status => status["verification"]!["sprt"] = new JsonObject
        {
            ["elo0"] = 0,
            ["elo1"] = 5,
            ["llr"] = 2.8,
            ["limit"] = 3,
            ["pass_limit"] = 3,
            ["note"] = "it fell back",
        });
        await Expect(tab["#verification"]).ToContainTextAsync("It fell back.");
    }

    [Fact]
    public async Task Bounds_faults_and_an_old_verification_are_pointed_out()
    {
        await using var tab = await OpenAltered(status =>
        {
            string[] influences = ["flat", "at_min", "matters", "at_max", "unclear"];
            foreach (var (parameter, influence) in status["parameters"]!.AsArray().Zip(influences))
            {
                parameter!["influence"] = influence;
                parameter["label"] = $"label of {influence}";
            }

            status["faults"]!["time_losses"] = 3;
            status["pairs"] = new JsonObject { ["done"] = 1_000_000, ["total"] = 1_000_000 };
        });
        await Expect(tab["#results"]).ToContainTextAsync("Faults: time losses 3");
        await Expect(tab["#verification"]).ToContainTextAsync("after 600 pairs; the tune has moved on");
        await tab["#effect"].SelectOptionAsync("Against a bound");
        await Expect(tab["#rows .words"]).ToHaveTextAsync(["label of at_min", "label of at_max"]);
    }

    [Fact]
    public async Task Nothing_overflows_a_phone()
    {
        var phone = new ViewportSize { Width = 320, Height = 640 };
        const string Width = "document.documentElement.scrollWidth";
        await using var tab = await stage.Open(stage.Server.PageOf(Stage.Odd), new() { ViewportSize = phone });
        await tab.UntilDrawn("#charts");
        await tab.Copy("csv");
        Assert.Equal(phone.Width, await tab.Page.EvaluateAsync<int>(Width));
        await tab["#masthead a"].First.ClickAsync();
        await Expect(tab["#overview h1"]).ToHaveTextAsync("Tests and tunes");
        Assert.Equal(phone.Width, await tab.Page.EvaluateAsync<int>(Width));
    }

    [Fact]
    public async Task The_policy_stops_a_script_that_is_not_ours()
    {
        await using var tab = await stage.Open(stage.Server.Url);
        tab.Excused.Add("Content Security Policy");
        var violated = await tab.Page.EvaluateAsync<string>("""
            () => new Promise(resolve => {
              window.ran = resolve;
              document.addEventListener("securitypolicyviolation", event => resolve(event.effectiveDirective));
              const script = document.createElement("script");
              script.text = trustedTypes.createPolicy("test", { createScript: text => text }).createScript("ran('')");
              document.body.append(script);
            })
            """);
        Assert.Equal("script-src-elem", violated);
    }

    internal static async Task ExpectOddTune(Tab tab)
    {
        await Expect(tab["#title h1"]).ToHaveTextAsync(Stage.Odd);
        await Expect(tab["#verification .badge"]).ToHaveTextAsync("Stronger");
        await tab.UntilDrawn("#charts");
        Assert.Equal(Stage.OddNames, (await tab.Names.AllTextContentsAsync()).SkipLast(1));
        Assert.Equal(Stage.OddNames, (await tab.ChartNames.AllTextContentsAsync()).SkipLast(1));
        await Expect(tab["img"]).ToHaveCountAsync(0);
    }

    internal static async Task ExpectOddExports(Stage stage, Tab tab)
    {
        await Expect(tab["#formats button"]).ToHaveTextAsync(Reports.TuneExport.ValueFormats);
        var csv = await tab.Copy("csv");
        Assert.Equal((await stage.Work.Succeed("export", Stage.Odd, "--format", "csv")).Output, csv);
        Assert.Matches("""(?m)^"?'=1\+1""", csv);
        Assert.StartsWith("setoption name <img src=x> value ", await tab.Copy("uci"));

        tab.Excused.Add("status of 400");
        await tab.Press("fishtest");
        await Expect(tab["#copied"]).ToContainTextAsync(new Regex(@"fishtest cannot hold .=1\+1.: it is a float"));
        await Expect(tab["#export-text"]).ToBeHiddenAsync();
    }

    /// <summary>The verified tune, in a state that would take long to reach by playing.</summary>
    private async Task<Tab> OpenAltered(Action<JsonNode> alter)
    {
        var status = await stage.Server.Status(Stage.Odd);
        alter(status);
        var tab = await stage.Open("about:blank");
        var answer = new RouteFulfillOptions { Body = status.ToJsonString() };
        await tab.Page.RouteAsync("**/api/tunes/*", route => route.FulfillAsync(answer));
        await tab.Page.GotoAsync(stage.Server.PageOf(Stage.Odd));
        return tab;
    }
}
