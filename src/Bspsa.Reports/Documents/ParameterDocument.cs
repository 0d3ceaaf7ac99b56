using Bspsa.Core.Experiments;
using Bspsa.Formats.Exports;

namespace Bspsa.Reports.Documents;

/// <summary>
/// <c>Low</c> and <c>High</c> bound the optimum's 95% interval. <c>Shipped</c> is the value as exported.
/// </summary>
internal sealed record ParameterDocument(
    string Name,
    string Type,
    double Start,
    double Value,
    double Shipped,
    double? Sd,
    double? Low,
    double? High,
    double Min,
    double Max,
    Estimate? Elo,
    Influence? Influence)
{
    /// <summary>It is too early to be sure, but its Elo seems above zero, or its optimum away from its start.</summary>
    public bool ProbablyMatters => Influence == Core.Experiments.Influence.Unclear
        && (Elo?.Low > 0 || (Elo?.Value > 0 && (Low > Start || High < Start)));

    /// <summary>Its influence in words that agree with its figures.</summary>
    public string? Label => Influence switch
    {
        null => null,
        Core.Experiments.Influence.AtMin => "pressed against its min",
        Core.Experiments.Influence.AtMax => "pressed against its max",
        Core.Experiments.Influence.Matters => "matters",
        Core.Experiments.Influence.Flat => Shipped == Start ? "does not matter" : "matters little",
        _ => ProbablyMatters ? "probably matters" : "too early to tell",
    };

    /// <summary>For a check or combo option. Its values are then places among these, from 0.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>For a number in the source: each place that holds it at the tune's commit.</summary>
    public IReadOnlyList<string> Sites { get; init; } = [];

    /// <summary>While its tune has found nothing: the value that a verification tests, as it would ship.</summary>
    public double? BestGuess { get; init; }

    /// <summary>The engine's own value, if that is not the start.</summary>
    public double? Default { get; init; }

    public static ParameterDocument Of(TunedParameter tuned)
    {
        var (parameter, finding) = tuned;
        return new ParameterDocument(
            parameter.Name,
            parameter.IsInteger ? "int" : "float",
            parameter.Start,
            finding.Value,
            tuned.Shipped,
            finding.Sd,
            finding.Optimum?.Low,
            finding.Optimum?.High,
            parameter.Min,
            parameter.Max,
            finding.Elo,
            finding.Influence)
        {
            Choices = tuned.Choices,
            Sites = tuned.Sites,
        };
    }
}
