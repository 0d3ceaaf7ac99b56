using System.Globalization;
using System.Text;
using Bspsa.Core;
using Bspsa.Formats.Exports;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Tests;

public sealed class ParameterFileTests
{
    private const string Header = "name,start,min,max\n";
    private const string Row = "b,1,0,2,1,0.002\n";

    private static readonly Parameter Futility = new("FutilityMargin", 120, 0, 240) { CEnd = 12 };
    private static readonly Parameter Lmr = new("lmr[0][1]", -40, -80, 0) { CEnd = 4, REnd = 0.002 };
    private static readonly Parameter LmrBase = new("LmrBase", 0.75, 0.25, 1.5) { IsInteger = false, CEnd = 0.05 };

    private static readonly Dictionary<string, Parameter[]> Samples = new()
    {
        ["fishtest.txt"] = [Futility with { REnd = 0.002 }, Lmr],
        ["powershell-redirect.txt"] = [Futility with { REnd = 0.002 }, Lmr],
        ["openbench.txt"] = [Futility with { REnd = 0.002 }, LmrBase with { REnd = 0.002 }],
        ["spreadsheet.csv"] = [Futility, LmrBase],
        ["zamar.var"] = [Futility with { REnd = 0.002 }],
        ["weather-factory.json"] = [Futility],
        ["lakas.json"] = [new("RazorGap", 500, 100, 700), new("Weights[2]", 80, 0, 150)],
    };

    public static TheoryData<string> SampleNames => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(SampleNames))]
    public void Each_tool_is_recognised_by_content(string name) =>
        Assert.Equal(Samples[name], Read(name));

    [Theory]
    [InlineData("fishtest.txt")]
    [InlineData("openbench.txt")]
    [InlineData("weather-factory.json")]
    [InlineData("fishtest-table.txt")]
    [InlineData("openbench-digest.csv")]
    [InlineData("weather-factory-state.json")]
    [InlineData("openbench-output.txt")]
    [InlineData("chess-tuning-tools.json")]
    public void A_Markdown_fence_changes_nothing(string name)
    {
        var text = File.ReadAllText(Scratch.Data(name));
        static string Rows(string text) => ParameterFile.Write(ParameterFile.Parse(text, "f"));
        Assert.Equal(Rows(text), Rows($"Here it is:\n\n```text\n{text}\n```\nGood luck\n"));
    }

    [Theory]
    [InlineData("""[{"name": "a", "value": 1, "min": 0, "max": 2}]""")]
    [InlineData("""{"params": [{"name": "a", "start": 1, "min": 0, "max": 2}]}""")]
    public void A_JSON_list_is_read(string text) => Assert.Equal([new Parameter("a", 1, 0, 2)], Parse(text));

    [Theory]
    [InlineData("Total,3,0,7", "a b")]
    [InlineData("Sum:,3,,", "a b")]
    [InlineData("Total,4,0,7", "a b Total")]
    public void A_row_of_sums_is_no_parameter(string last, string names) =>
        Assert.Equal(names.Split(' '), Parse($"{Header}a,1,0,2\nb,2,0,5\n{last}\n").Select(one => one.Name));

    [Theory]
    [InlineData("a,0,5,9,1,0.002\nb,1,2,3,1,0.002", "min,start,max")]
    [InlineData("a,0,9,5,1,0.002\nb,1,3,2,1,0.002", "min,max,start")]
    [InlineData("a,5,9,0,1,0.002\nb,2,3,1,1,0.002", "start,max,min")]
    [InlineData("a,50,0,90,0.002,5", "r_end,c_end")]
    public void Swapped_columns_are_named(string text, string order) =>
        Scratch.AssertMistake(() => Parse(text), "f:1", $"swapped, to {order};");

    [Theory]
    [InlineData("マージン")]
    [InlineData("駒の価値")]
    public void A_Japanese_name_is_not_read_as_a_Western_one(string name)
    {
        using var scratch = new Scratch();
        var path = scratch.Write(
            CodePagesEncodingProvider.Instance.GetEncoding(932)!.GetBytes($"{Header}{name},1,0,2"));

        Scratch.AssertMistake(() => ParameterFile.Read(path), $"{path}:2", "unknown code page");
    }

    [Fact]
    public void A_CLOP_experiment_gives_types_and_ranges()
    {
        static string Rows(string text) => ParameterFile.Write(ParameterFile.Parse(text, "f"));

        Assert.Equal(
            Rows("name,type,start,min,max\nRazorGap,int,,100,700\nReduceBase,float,,0.2,1.5"),
            Rows(File.ReadAllText(Scratch.Data("experiment.clop"))));
        Assert.Contains("f:2:", Assert.Throws<InputException>(() => Rows("H 3\nGammaParameter a 1")).Message);
    }

    [Fact]
    public void The_value_reached_is_the_new_start_in_any_column() =>
        Assert.Equal([new Parameter("a", 2, 0, 3)], Parse("start,min,max,value,param\n1,0,3,2,a"));

    [Fact]
    public void All_mistakes_come_at_once_with_their_lines()
    {
        var path = Scratch.Data("three-mistakes.csv");
        Assert.Collection(
            Scratch.Problems(() => ParameterFile.Read(path)),
            problem => Assert.StartsWith($"{path}:2: 'FutilityMargin': start 300 is outside", problem),
            problem => Assert.StartsWith($"{path}:3: 'RazorMargin': min 9 is above max 1", problem),
            problem => Assert.StartsWith($"{path}:4: 'futilitymargin': it is a duplicate of line 2", problem));
    }

    [Theory]
    [InlineData("order and case", "MAX,C End,Name,min,Type,Start\n1.5,0.05,LmrBase,0.25,FLOAT,0.75")]
    [InlineData("tabs", "name\ttype\tstart\tmin\tmax\tc_end\nLmrBase\tfloat\t0,75\t0,25\t1,5\t0,05")]
    [InlineData("sep", "sep=;\nname;type;start;min;max;c_end\nLmrBase;float;0,75;0,25;1,5;0,05")]
    [InlineData("quoted commas", "LmrBase,float,\"0,75\",\"0,25\",\"1,5\",\"0,05\",")]
    [InlineData("stray spaces", " \"LmrBase\" ,\tfloat ,\u00A00.75, 0.25 , '1.5',\t0.05 , \"\" ")]
    [InlineData("comments", "# a,1,0,2,1,1\n// b\nLmrBase,float,0.75,0.25,1.5,0.05, # was 1, 2\n\"# c, d\",,")]
    [InlineData("padding", ",,,,,,,,\nLmrBase,float,0.75,0.25,1.5,0.05,,,\n\n,,,,,,,,")]
    [InlineData("title", "Tune of May 3, 2026\n\n,name,type,start,min,max,c_end,\n,LmrBase,float,.75,.25,1.5,5e-2,")]
    [InlineData("short row", "name,type,start,min,max,c_end,r_end,s1\nLmrBase,float,0.75,0.25,1.5,0.05")]
    [InlineData("banner", "Fish 11 64 by A. Ant, B. Bee, C. Cat, D. Doe\nLmrBase,float,0.75,0.25,1.5,0.05,\nuciok")]
    [InlineData("json", "# a\n{/* b */\"LmrBase\":{\"Value\":\"0,75\",\"min\":0.25,\"max\":1.5,\"step\":0.05,\n"
        + "\"type\":\"float\",\"r_end\":null,}, // c\n}")]
    public void A_variation_gives_the_same_result(string variation, string text) =>
        Assert.Equal([LmrBase], Scratch.Plain(ParameterFile.Parse(text, variation)));

    [Theory]
    [InlineData("Mobility (Middle Game)", "Mobility (Middle Game)")]
    [InlineData("\"a, \"\"b\"\"\"", "a, \"b\"")]
    [InlineData("<img src=x>", "<img src=x>")]
    [InlineData("Weight #1", "Weight #1")]
    [InlineData("=1+1", "=1+1")]
    [InlineData("'=1+1", "=1+1")]
    [InlineData("“King Safety”", "King Safety")]
    public void A_name_stays_text_in_any_column(string cell, string name)
    {
        Assert.Equal(name, Assert.Single(Parse($"{Header}{cell},1,0,2")).Name);
        Assert.Equal(name, Assert.Single(Parse($"start,min,max,name\n1,0,2,{cell}")).Name);
        Assert.Equal(name, Assert.Single(Parse($"{cell},1,0,2,1,0.002")).Name);
    }

    [Theory]
    [InlineData("a;1,234;0,5;9;;", 1.234)]
    [InlineData("a;1.234;0.5;9;;", 1.234)]
    [InlineData("a,1.234,0,9,,", 1.234)]
    public void The_rest_of_the_file_settles_a_mark(string row, double start) =>
        Assert.Equal(start, Assert.Single(Parse(row.Insert(1, $"{row[1]}float"))).Start);

    [Theory]
    [InlineData("name,strat,min,max\na,1,0,2", 1, "unknown column 'strat'; did you mean 'start'?")]
    [InlineData("name,start,min,max,colour\na,1,0,2", 1, "unknown column 'colour'; remove it")]
    [InlineData("name,start,min\na,1,0", 1, "no max column")]
    [InlineData("name,start,min,min,max\na,1,0,0,2", 1, "'min' repeats min")]
    [InlineData(Header, 1, "no parameters")]
    [InlineData("# only a comment", 1, "no parameters")]
    [InlineData("a,1,0,2", 1, "header such as name,start,min,max")]
    [InlineData(Header + "a,1,0", 2, "max is missing")]
    [InlineData(Header + ",1,0,2", 2, "no name")]
    [InlineData(Header + "a\u001Bb,1,0,2", 2, @"'a\x1bb': the name holds a control character")]
    [InlineData(Header + "\"a,1,0,2", 2, "never closed")]
    [InlineData(Header + "a,NaN,0,2", 2, "not a finite number")]
    [InlineData(Header + "a,1,0,1e300", 2, "too large")]
    [InlineData(Header + "a,1,0,2.5", 2, "whole bounds")]
    [InlineData(Header + "a,1,5,0,2", 2, "write decimals with a point")]
    [InlineData(Header + "a,1,0,2\nb;1;0;2", 3, "not a parameter row")]
    [InlineData(Header + "a,1,0,\"1,234\"", 2, "write 1234 or 1,2340")]
    [InlineData(Header + "a,1,0,\"1,234,567\"", 2, "thousands separators")]
    [InlineData("name;start;min;max\na;1;0;2.000", 2, "'.' may mark thousands")]
    [InlineData("name;start;min;max\na;0,5;0;2.000", 2, "'.' may mark thousands")]
    [InlineData("name,start,min,max,c_end\na,1,0,2,000", 2, "a comma split")]
    [InlineData("name,start,min,max,sigma\na,1,0,2,#REF!", 2, "sigma '#REF!'")]
    [InlineData("name,start,min,max,s1\na,1,0,2,0", 2, "s1 is 0")]
    [InlineData("a,1,0,2,-1,0.002", 1, "c_end is -1")]
    [InlineData("a,flaot,1,0,2,1,0.002", 1, "int or float")]
    [InlineData("a,<int>,1,0,2,1,0.002", 1, "int or float")]
    [InlineData("\"a\n" + Row, 1, "not a parameter row")]
    [InlineData("a\",1,0,2,1,0.002", 1, "never closed")]
    [InlineData("a,1,0,9,1,5,0.002\n" + Row, 1, "7 cells")]
    [InlineData("a,1,0,9,1\n" + Row, 1, "5 cells")]
    [InlineData("a 1 0 2 1 0.002\n" + Row, 1, "not a parameter row")]
    [InlineData("a,1\n" + Row, 1, "not a parameter row")]
    [InlineData("a,l,O,z,l,o\n" + Row, 1, "not a parameter row")]
    [InlineData(Row + "a\n", 2, "not a parameter row")]
    [InlineData("{\n\"a\": {\"value\": 1,5}}", 2, "JSON is broken")]
    [InlineData("{\"a\": {\"value\":1,\"min\":0,\"max\":2}}\n{}", 2, "JSON is broken")]
    [InlineData("{\n\n\"a\": {\"valeu\": 1}}", 3, "did you mean 'value'?")]
    [InlineData("{\"a\": {\"value\":1,\n\"value\":2}}", 2, "a second start")]
    [InlineData("{\"a\": {\"value\":[1],\"min\":0,\"max\":2}}", 1, "start '[1]'")]
    [InlineData("{\"a\": 5}", 1, "min and max are missing")]
    [InlineData("[{\"a\": 5}]", 1, "unknown key 'a'")]
    [InlineData("param: a, best: 1, start: 1, min: 0, max: 2\nparam: b, best 1", 2, "is not a result")]
    public void A_mistake_names_its_line_and_cause(string text, int line, string words) =>
        Scratch.AssertMistake(() => Parse(text), $"f:{line}", words);

    [Fact]
    public void A_row_above_the_header_is_not_a_title() =>
        Assert.StartsWith("f:1: ", Scratch.Problems(() => Parse($"a,1,0,2\n{Header}b,1,0,2"))[0]);

    [Fact]
    public void An_int_may_start_between_whole_numbers() => Assert.Equal(
        [new Parameter("a", 1.37, 0, 2)],
        Parse("param: a, best: 1.37, start: 1.00, min: 0.00, max: 2.00, c 1.5, a 0.1"));

    [Fact]
    public void An_engine_lists_its_parameters_among_other_text()
    {
        string[] chatter = ["Fish 1.0 by A, B, C, D, E, F", "1,2,3,4,5,6", "info string a,1,2,3,4,5", "uciok"];
        var list = PrintedList.Read([.. chatter, "lmr[0][1],-40,-80,0,4,0.0020", "b,1,0,2,nan,1", "readyok"]);
        Assert.Equal(Lmr, list.Rows.Single(row => row.Name == Lmr.Name).ToParameter());
        Assert.Contains(list.Unreadable, row => row.Name == "b" && row.Why.Contains("c_end"));
    }

    [Fact]
    public void Optional_columns_are_written_only_when_used()
    {
        Assert.Equal($"{Header}a,1,0,2\n", ParameterFile.Write([new Parameter("a", 1, 0, 2)]));
        Assert.Equal(
            "name,type,start,min,max,c_end\na,int,1,0,2,\nLmrBase,float,0.75,0.25,1.5,0.05\n",
            ParameterFile.Write([new Parameter("a", 1, 0, 2), LmrBase]));
    }

    [Fact]
    public void The_limit_is_100_000_parameters()
    {
        var text = Header + string.Concat(Enumerable.Range(0, 100_000).Select(i => $"p{i},1,0,2\n"));
        Assert.Equal(100_000, Parse(text).Count);
        Scratch.AssertMistake(() => Parse(text + "q,1,0,2"), "f:100002", "over 100,000");
    }

    [Fact]
    public void The_list_of_mistakes_is_capped()
    {
        var problems = Scratch.Problems(() => Parse(Header + string.Concat(Enumerable.Repeat("a,1,0,2\n", 500))));
        Assert.Equal(Mistakes.Limit + 1, problems.Count);
        Assert.Contains("more mistakes follow", problems[^1]);
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        var before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" };
        TunedParameter[] tuned = [new(LmrBase, new(0.8)), new(Lmr, new(-41))];
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.All(Samples, sample => Assert.Equal(sample.Value, Read(sample.Key)));
            Assert.Equal(
                "LmrBase, float, 0.8, 0.25, 1.5, 0.05, 0.002\nlmr[0][1], int, -41, -80, 0, 4, 0.002",
                ParameterExport.Write(ExportFormat.OpenBench, tuned));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static List<Parameter> Parse(string text) => Scratch.Plain(ParameterFile.Parse(text, "f"));

    private static List<Parameter> Read(string name) => Scratch.Plain(ParameterFile.Read(Scratch.Data(name)));
}
