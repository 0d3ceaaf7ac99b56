using Bspsa.Builds.Applying;
using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Formats.Exports;
using Bspsa.Planning.Proving;
using Bspsa.Protocol;
using Bspsa.Reports.Documents;

namespace Bspsa.Reports;

/// <summary>A tune's values, sorted by how they are written into a source.</summary>
internal sealed class TunedValues
{
    private readonly StatusDocument _tune;

    /// <exception cref="InputException">It is no tune.</exception>
    public TunedValues(StatusDocument tune)
    {
        if (tune.Parameters is [])
        {
            throw new InputException($"'{tune.Name}' is a {tune.Method}, so it has no tuned values");
        }

        _tune = tune;
        var all = tune.Parameters.Concat(tune.Held).ToList();
        Numbers = all.FindAll(one => one.Sites is not []);
        Combos = all.FindAll(one => one.Choices is not ([] or ["false", "true"]));
        Options = [.. all.Except(Numbers).Except(Combos)];
    }

    /// <summary>Each is looked for by its name.</summary>
    public IReadOnlyList<ParameterDocument> Options { get; }

    /// <summary>Each has its sites.</summary>
    public IReadOnlyList<ParameterDocument> Numbers { get; }

    /// <summary>None of these is written.</summary>
    public IReadOnlyList<ParameterDocument> Combos { get; }

    public IReadOnlyList<NewValue> ByName => [.. Options.Select(ValueOf)];

    public bool HasMovedAny => Moved > 0;

    /// <summary>What the tune credits each parameter with, if it does.</summary>
    public IReadOnlyDictionary<string, double> Elos =>
        _tune.Parameters.Where(one => one.Elo is not null).ToDictionary(one => one.Name, one => one.Elo!.Value.Value);

    /// <summary>
    /// For a commit. It names no parameter, since Nodes before a number would be read as a bench count.
    /// </summary>
    public string Subject => $"Tune {Moved} {(Moved == 1 ? "value" : "values")} ({_tune.Name})";

    /// <summary>For its body.</summary>
    public IEnumerable<string> Facts
    {
        get
        {
            var count = _tune.Parameters.Count;
            yield return $"bspsa moved {Moved} of {count} parameters in {_tune.Pairs.Done} pairs ({_tune.Method}).";
            if (_tune.Gain is { } gain)
            {
                yield return $"Expected gain: {Interval(gain)}";
            }
        }
    }

    public int Moved => _tune.Parameters.Count(one => ValueOf(one).HasMoved);

    /// <summary>Shipping rounds a value, which is no move.</summary>
    public static NewValue ValueOf(ParameterDocument one)
    {
        var parameter = new Parameter(one.Name, one.Start, one.Min, one.Max) { IsInteger = one.Type == "int" };
        var atRest = one.Min == one.Max
            ? one.Start
            : new TunedParameter(parameter, new ParameterFinding(one.Start)).Shipped;
        var value = parameter.IsInteger
            ? new NewValue(parameter with { Start = atRest }, one.Shipped)
            : new NewValue(parameter, one.Shipped == atRest ? one.Start : one.Shipped);
        return value with { Default = one.Default };
    }

    public bool HasMoved(string name) => _tune.Parameters.Any(one => one.Name == name && ValueOf(one).HasMoved);

    /// <summary>Null if it has none. <paramref name="source"/> is the tune's commit.</summary>
    public TunedNumbers? NumbersOf(SourceSpec source)
    {
        static ParameterSpec SpecOf(ParameterDocument one) =>
            new(ParameterSpec.Of(ValueOf(one).Parameter)) { Sites = { one.Sites } };
        return Numbers is []
            ? null
            : new TunedNumbers(source, [.. Numbers.Select(SpecOf)], [.. Numbers.Select(one => ValueOf(one).Value)]);
    }

    private static string Interval(Estimate elo) =>
        $"{elo.Value:+0.0;-0.0} Elo (95%: {elo.Low:+0.0;-0.0} to {elo.High:+0.0;-0.0})";
}
