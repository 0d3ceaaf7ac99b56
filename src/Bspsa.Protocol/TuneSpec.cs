using Bspsa.Core;
using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Core.Statistics;

namespace Bspsa.Protocol;

internal sealed partial class TuneSpec
{
    public TimeSpan Timeout => TimeSpan.FromSeconds(TimeoutSeconds);

    /// <summary>What <c>status</c> shows as the method.</summary>
    public string MethodName =>
        Optimiser?.Method ?? (Calibration is not null ? "calibration" : IsTest ? "test" : "comparison");

    /// <summary>Whether it plays one build against another.</summary>
    public bool IsTest => BaseProgram is not null;

    public Parameter[] ToParameters() => [.. Parameters.Select(parameter => parameter.ToParameter())];

    /// <summary>One item for each tuned parameter, with one for each held parameter in its place among them.</summary>
    public List<T> WithHeld<T>(IEnumerable<T> tuned, Func<ParameterSpec, T> ofHeld)
    {
        var all = tuned.ToList();
        foreach (var held in Held)
        {
            all.Insert(held.Place, ofHeld(held.Parameter));
        }

        return all;
    }

    public OptimiserSettings ToOptimiserSettings() => new(
        ToParameters(),
        Enum.Parse<Method>(Optimiser.Method, ignoreCase: true),
        Pairs,
        Seed,
        Optimiser.HasTau ? Optimiser.Tau : null);

    public IExperiment CreateExperiment() => ExperimentCase switch
    {
        ExperimentOneofCase.Optimiser => Optimisers.Create(ToOptimiserSettings()),
        ExperimentOneofCase.Calibration => new Calibration(ToParameters(), Pairs, Seed),
        ExperimentOneofCase.Comparison => new Comparison(
            Comparison.Plus,
            Comparison.Minus,
            Comparison.Sprt is { } sprt ? new SprtBounds(sprt.Elo0, sprt.Elo1) : null),
        _ => throw new InvalidDataException("it is a kind of experiment that this version does not know"),
    };
}
