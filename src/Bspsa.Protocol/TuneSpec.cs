using Bspsa.Core;
using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Core.Statistics;

namespace Bspsa.Protocol;

internal sealed partial class TuneSpec
{
    /// <summary>Joins a tune's name to the rest of its verification's, so it is kept out of users' names.</summary>
    public const char Separator = '@';

    /// <summary>What a budget of time is taken to hold, until some pairs have shown the pace.</summary>
    public const long PairsUntilPaceIsKnown = 100_000;

    public TimeSpan Timeout => TimeSpan.FromSeconds(TimeoutSeconds);

    /// <summary>What <c>status</c> shows as the method.</summary>
    public string MethodName => ExperimentCase switch
    {
        ExperimentOneofCase.Optimiser => Optimiser.Method,
        ExperimentOneofCase.Calibration => "calibration",
        _ => IsTest ? "test" : "comparison",
    };

    /// <summary>Whether it plays one build against another.</summary>
    public bool IsTest => BaseProgram is not null;

    public int PairsPerDuel => Math.Max(1, Optimiser?.PairsPerDuel ?? 1);

    /// <summary>What had to be assumed, for the user.</summary>
    public IEnumerable<string> AllNotes => Notes.Concat(Numbers?.Notes ?? []);

    /// <summary>From before its first game.</summary>
    public IEnumerable<string> Warnings => [.. Check?.Warnings ?? [], .. Numbers?.Warnings ?? []];

    /// <summary>The tune that a stored name belongs to, which is itself unless it has the separator.</summary>
    public static string HeadOf(string name) => name.Split(Separator)[0];

    public long DuelOf(long ticket) => DuelSchedule.DuelOf(ticket, PairsPerDuel);

    /// <summary>For a budget of time, the pairs are the journal's affair: they stay as they are there.</summary>
    public TuneSpec Following(TuneSpec latest)
    {
        if (Hours <= 0)
        {
            return this;
        }

        var isLonger = Hours > latest.Hours || MostPairs > latest.MostPairs;
        var guess = isLonger ? latest.Pairs + PairsUntilPaceIsKnown : latest.Pairs;
        var pairs = Math.Max(latest.Pairs, Math.Min(MostPairs, guess));
        return pairs == Pairs ? this : new TuneSpec(this) { Pairs = pairs };
    }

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
        Optimiser is null ? Method.Adaptive : Enum.Parse<Method>(Optimiser.Method, ignoreCase: true),
        Pairs,
        Seed,
        Optimiser is { HasTau: true } ? Optimiser.Tau : null)
    {
        PairsPerDuel = PairsPerDuel,
    };

    public IExperiment CreateExperiment(InheritanceRecord? inheritance = null) => ExperimentCase switch
    {
        ExperimentOneofCase.Optimiser =>
            Optimisers.Create(ToOptimiserSettings() with { Inheritance = inheritance?.ToInheritance() }),
        ExperimentOneofCase.Calibration => new Calibration(ToParameters(), Pairs, Seed),
        ExperimentOneofCase.Comparison =>
            new Comparison(Comparison.Plus, Comparison.Minus, Comparison.Sprt?.ToBounds()),
        _ => throw new InvalidDataException("it is a kind of experiment that this version does not know"),
    };
}
