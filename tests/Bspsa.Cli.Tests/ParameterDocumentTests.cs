using System.Text.Json;
using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Formats.Exports;
using Bspsa.Web.Api.Documents;

namespace Bspsa.Cli.Tests;

public sealed class ParameterDocumentTests
{
    [Theory]
    [InlineData("Unclear", 0.5, true)]
    [InlineData("Unclear", -0.5, false)]
    [InlineData("Matters", 0.5, false)]
    public void A_parameter_probably_matters_when_only_its_Elo_says_so(string influence, double lowElo, bool expected)
    {
        var elo = new Estimate(2, lowElo, 4);
        var finding = new ParameterFinding(7, Elo: elo, Influence: Enum.Parse<Influence>(influence));
        var document = ParameterDocument.Of(new TunedParameter(new Parameter("A", 5, 0, 10), finding));
        var json = JsonSerializer.SerializeToElement(document, Json.Compact);
        Assert.Equal(expected, json.GetProperty("probably_matters").GetBoolean());
    }
}
