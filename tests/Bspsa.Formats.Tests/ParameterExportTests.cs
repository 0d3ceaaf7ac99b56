using Bspsa.Core;
using Bspsa.Formats.Exports;
using Bspsa.Formats.Parameters;

namespace Bspsa.Formats.Tests;

public sealed class ParameterExportTests
{
    private static readonly TunedParameter Margin =
        new(new("Margin", 120, 0, 250), new(131.6, 4.25, new(131.6, 123.27, 139.93), new(1.234, 0, 2)));

    [Theory]
    [InlineData("fishtest", "Margin,132,0,250,12.5,0.002\n")]
    [InlineData("OpenBench", "Margin, int, 132, 0, 250, 12.5, 0.002")]
    [InlineData("weather_factory",
        "{\n  \"Margin\": {\"value\": 132, \"min_value\": 0, \"max_value\": 250, \"step\": 12.5}\n}\n")]
    [InlineData("openbench-results", "Margin, 132\n")]
    [InlineData("fishtest-results", "param: Margin, best: 132, start: 120, min: 0, max: 250\n")]
    [InlineData("uci", "setoption name Margin value 132\n")]
    [InlineData("csv",
        "name,start,min,max,sd,low,high,elo,previous_start\nMargin,132,0,250,4.25,123.27,139.93,1.23,120\n")]
    public void Each_format_is_what_its_tool_takes(string format, string expected) =>
        Assert.Equal(expected, Export(format, [Margin]));

    [Fact]
    public void An_unknown_format_is_not_parsed() => Assert.False(ExportFormats.TryParse("0", out _));

    [Theory]
    [InlineData(true, -9, 9, -2.5, -3)]
    [InlineData(true, 0, 9, 9.7, 9)]
    [InlineData(false, 0, 1, 0.123456789, 0.123457)]
    [InlineData(false, 0, 500, 123.456789, 123.457)]
    [InlineData(false, 0, 1e-20, 1.23456789e-21, 1.23457e-21)]
    [InlineData(false, 0, 0.99999999, 0.99999999, 0.99999999)]
    public void A_value_ships_rounded_and_in_bounds(bool whole, double min, double max, double value, double shipped) =>
        Assert.Equal(shipped, new TunedParameter(new("a", min, min, max) { IsInteger = whole }, new(value)).Shipped);

    [Theory]
    [InlineData("fishtest", "a", false, "float")]
    [InlineData("weather-factory", "a", false, "float")]
    [InlineData("fishtest", "a,b", true, "comma")]
    [InlineData("openbench", "a,b", true, "comma")]
    [InlineData("openbench", "King Safety", true, "splits a name at a space")]
    [InlineData("weather-factory", "King Safety", true, "splits a name at a space")]
    [InlineData("uci", "Pawn value mg", true, "'value'")]
    [InlineData("uci", "a\nquit", true, "control character")]
    public void What_a_format_cannot_hold_is_an_error(string format, string name, bool whole, string words)
    {
        TunedParameter misfit = new(new(name, 1, 0, 2) { IsInteger = whole }, new(1));
        Assert.Contains(words, Assert.Single(Scratch.Problems(() => Export(format, [Margin, misfit]))));
    }

    [Fact]
    public void A_step_for_weather_factory_moves_an_int() =>
        Assert.Contains("\"step\": 2}", Export("weather-factory", [new(new("a", 1, 0, 3), new(2))]));

    [Fact]
    public void A_formula_stays_text_in_a_spreadsheet()
    {
        var csv = Export("csv", [new(new("=1+1", 1, 0, 2), new(2))]);
        Assert.EndsWith("\n'=1+1,2,0,2,,,,,1\n", csv);
        Assert.Equal([new Parameter("=1+1", 2, 0, 2)], Scratch.Plain(ParameterFile.Parse(csv, "f")));
    }

    [Theory]
    [InlineData("fishtest", false)]
    [InlineData("openbench", true)]
    [InlineData("weather-factory", false)]
    [InlineData("csv", true)]
    [InlineData("fishtest-results", false)]
    public void An_export_starts_the_next_tune(string format, bool floats)
    {
        var random = new Random(2);
        var read = 0;
        for (var run = 0; run < 1000; run++)
        {
            var tuned = Sample(random, floats).Select(p => new TunedParameter(p, new(Within(random, p)))).ToList();
            string text;
            try
            {
                text = Export(format, tuned);
            }
            catch (InputException) when (format != "csv")
            {
                continue;
            }

            var expected = tuned.Select(t => Kept(format, t.Parameter with { Start = t.Shipped }));
            Assert.Equal(expected, Scratch.Plain(ParameterFile.Parse(text, text)));
            read++;
        }

        Assert.InRange(read, 250, 1000);
    }

    [Fact]
    public void Our_own_file_reads_back_exactly()
    {
        var random = new Random(3);
        for (var run = 0; run < 1000; run++)
        {
            var parameters = Sample(random, floats: true);
            Assert.Equal(parameters, Scratch.Plain(ParameterFile.Parse(ParameterFile.Write(parameters), "f")));
        }
    }

    private static Parameter Kept(string format, Parameter p) => format switch
    {
        "csv" => p,
        "fishtest-results" => p with { CEnd = null, REnd = null, S1 = null, Sigma = null },
        "weather-factory" => p with { CEnd = Math.Max(2, p.CEnd!.Value), REnd = null, S1 = null, Sigma = null },
        _ => p with { REnd = p.REnd ?? 0.002, S1 = null, Sigma = null },
    };

    private static List<Parameter> Sample(Random random, bool floats) =>
    [
        .. Enumerable.Range(0, random.Next(1, 4)).Select(_ =>
        {
            var whole = !floats || random.Next(2) == 0;
            var scale = whole ? 1 : Math.Pow(10, random.Next(-8, 4));
            var min = random.Next(-2000, 2000) * scale;
            var bounds = new Parameter(Name(random), min, min, min + (random.Next(1, 4000) * scale));
            return bounds with
            {
                Start = Within(random, bounds),
                IsInteger = whole,
                CEnd = random.Next(1, 9999) / 1000.0,
                REnd = Optional(random),
                S1 = Optional(random),
                Sigma = Optional(random),
            };
        }).DistinctBy(p => p.Name, StringComparer.OrdinalIgnoreCase),
    ];

    private static string Name(Random random)
    {
        string[] pieces =
        [
            "a", "Pawn", "é", "王", "name", "min", "1", "0.5", "[0]", "<img src=x>", "sep=;", "param:", "best:",
            "id name ", .. " ,;|\"'“”#/\\=+-@{}[]*:".Select(c => $"{c}"),
        ];
        return string.Concat(random.GetItems(pieces, random.Next(1, 6))).Trim() is { Length: > 0 } name ? name : "b";
    }

    private static double Within(Random random, Parameter p) => double.Lerp(p.Min, p.Max, random.NextDouble());

    private static double? Optional(Random random) => random.Next(2) == 0 ? null : random.NextDouble() + 1e-6;

    private static string Export(string name, IReadOnlyList<TunedParameter> parameters)
    {
        Assert.True(ExportFormats.TryParse(name, out var format));
        return ParameterExport.Write(format, parameters);
    }
}
