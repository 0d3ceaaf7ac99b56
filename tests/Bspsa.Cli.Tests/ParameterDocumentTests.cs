using System.Text.Json;
using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Formats.Exports;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli.Tests;

public sealed class ParameterDocumentTests
{
    [Theory]
    [InlineData("Unclear", 0.5, 4, true)]
    [InlineData("Unclear", -0.5, 6, true)]
    [InlineData("Unclear", -0.5, 4, false)]
    [InlineData("Matters", 0.5, 6, false)]
    public void A_parameter_probably_matters_when_only_its_intervals_say_so(
        string influence, double lowElo, double lowOptimum, bool expected)
    {
        var elo = new Estimate(2, lowElo, 4);
        var finding = new ParameterFinding(7, 1, new Estimate(7, lowOptimum, 9), elo, Enum.Parse<Influence>(influence));
        var document = ParameterDocument.Of(new TunedParameter(new Parameter("A", 5, 0, 10), finding));
        var json = JsonSerializer.SerializeToElement(document, Json.Compact);
        Assert.Equal(expected, json.GetProperty("probably_matters").GetBoolean());
    }
}
