namespace Bspsa.Cli.Tests;

public sealed class ExportTests : WorkspaceTests
{
    [Fact]
    [Trait("Speed", "Quick")]
    public async Task Every_parameter_format_starts_the_next_tune_from_the_tuned_values()
    {
        var tune = await Work.Succeed(JudgeTune(30));
        Assert.DoesNotContain("concurrency", tune.Output);
        var shipped = (await Work.Status("t")).Parameters.Select(parameter => parameter.Shipped).ToArray();
        Assert.NotEqual([20, 80], shipped);
        foreach (var format in new[] { "csv", "fishtest", "fishtest-results", "openbench", "weather-factory" })
        {
            Work.Write("next", await Export(format));
            await Work.Succeed([.. JudgeTune(1), "--name", format, "--params", "next"]);
            Assert.Equal(
                [("A", shipped[0], 0, 100), ("B", shipped[1], 0, 100)],
                (await Work.Status(format)).Parameters.Select(one => (one.Name, one.Start, one.Min, one.Max)));
        }

        Assert.Equal(
            $"setoption name A value {shipped[0]}\nsetoption name B value {shipped[1]}\n", await Export("uci"));
        Assert.Equal(shipped, Outcome.Parse<Dictionary<string, double>>(await Export("json")).Values);
        (await Work.Run("export", "t", "--format", "xml")).Expect(2, "must be one of");
        (await Work.Run("export", "cvs")).Expect(2, "there is no tune 'cvs'");
    }

    private async Task<string> Export(string format)
    {
        var export = await Work.Succeed("export", "t", "--format", format);
        Assert.Equal("", export.Errors);
        return export.Output;
    }
}
