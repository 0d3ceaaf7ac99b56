using Bspsa.Core;
using Bspsa.Matches.Games;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Checking;

/// <summary>An engine as a tune would run it. <c>Options</c> and <c>Parameters</c> are in one order.</summary>
internal sealed record Subject(
    Launch Launch, GameRules Rules, IReadOnlyList<TunedOption> Options, IReadOnlyList<Parameter> Parameters)
{
    private readonly double[] _start = [.. Parameters.Select(parameter => Playable(parameter, parameter.Start))];

    public static double Playable(Parameter parameter, double value) =>
        parameter.IsInteger ? Math.Round(value, MidpointRounding.AwayFromZero) : value;

    public double StartOf(int parameter) => _start[parameter];

    /// <summary>Its min, its max, and any choices between them.</summary>
    public IEnumerable<double> Extremes(int parameter) =>
    [
        Parameters[parameter].Min, Parameters[parameter].Max,
        .. Enumerable.Range(1, Math.Max(0, Options[parameter].Choices.Count - 2)),
    ];

    /// <summary>The start values, but for these.</summary>
    public double[] With(IEnumerable<Change> changes)
    {
        double[] values = [.. _start];
        foreach (var (parameter, value) in changes)
        {
            values[parameter] = value;
        }

        return values;
    }
}

/// <summary>One parameter, by its place, moved from its start.</summary>
internal readonly record struct Change(int Parameter, double Value);
