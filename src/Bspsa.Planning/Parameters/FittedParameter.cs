using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Formats.Exports;
using Bspsa.Formats.Parameters;
using Bspsa.Protocol;

namespace Bspsa.Planning.Parameters;

/// <summary>A parameter with nothing left to fill in.</summary>
internal sealed record FittedParameter(ParameterSpec Spec, bool IsHeld)
{
    /// <summary>An int's start may lie between whole numbers, which no engine is sent.</summary>
    public static double ShippedStart(Parameter parameter) => parameter.IsInteger
        ? new TunedParameter(parameter, new ParameterFinding(parameter.Start)).Shipped
        : parameter.Start;

    public ListedParameter ToRow() => ListedParameter.Of(Spec.ToParameter(), Spec.Choices, IsHeld);
}

/// <summary>A spec's parameters, and what had to be assumed about them.</summary>
internal sealed record ChosenParameters(
    IReadOnlyList<ParameterSpec> Tuned, IReadOnlyList<HeldSpec> Held, IReadOnlyList<string> Notes)
{
    public static readonly ChosenParameters None = new([], [], []);

    /// <summary>By name, the engine's own defaults of those that start from another value.</summary>
    public Dictionary<string, double> OtherDefaults { get; init; } = [];
}
