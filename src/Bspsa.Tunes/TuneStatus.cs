using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;
using Bspsa.Formats.Exports;
using Bspsa.Protocol;

namespace Bspsa.Tunes;

/// <summary>A tune at one moment. <c>Reason</c> says why it failed, if it did.</summary>
internal sealed record TuneStatus(
    string Id,
    TuneSpec Spec,
    Phase Phase,
    string Reason,
    bool IsFinished,
    Pentanomial Pentanomial,
    FaultCounts Faults)
{
    /// <summary>For a tune proper.</summary>
    public Findings? Findings { get; init; }

    /// <summary>For a match or a verification.</summary>
    public MatchResult? Match { get; init; }

    /// <summary>For a calibration.</summary>
    public IReadOnlyList<ParameterCalibration>? Calibration { get; init; }

    public IReadOnlyList<PathPoint> Path { get; init; } = [];

    /// <summary>Those that were chosen by an earlier method, in a tune that the present one has taken over.</summary>
    public long OldPairs { get; init; }

    /// <summary>The length of all the PGN text in the journal.</summary>
    public long PgnBytes { get; init; }

    /// <summary>Of a budget of time, as last journalled.</summary>
    public double SecondsSpent { get; init; }

    /// <summary>Of the even pairs, those in which each side won a game. Version 0.1 did not record it.</summary>
    public long SplitPairs { get; init; }

    /// <summary>The first of each kind.</summary>
    public IReadOnlyList<FaultReport> FaultReports { get; init; } = [];

    public IReadOnlyList<FaultCluster> FaultClusters { get; init; } = [];

    public Forfeits Forfeits { get; init; }

    public IReadOnlyList<Contributor> Contributors { get; init; } = [];

    /// <summary>Whether a process is working on it.</summary>
    public bool HasWriter { get; init; }

    /// <summary>Lately, while it runs.</summary>
    public double? PairsPerSecond { get; init; }

    public long PairsDone => Pentanomial.Pairs;

    public bool IsOver => IsFinished || Phase == Phase.Cancelled;

    public bool HasFailed => Phase == Phase.Failed && !IsFinished;

    public bool IsPlaying => Phase == Phase.Active && !IsFinished;

    public string State => Phase switch
    {
        _ when IsFinished => "finished",
        Phase.Paused => "paused",
        Phase.Cancelled => "cancelled",
        Phase.Failed => "failed",
        _ => HasWriter ? "running" : "stopped",
    };

    public double? SecondsLeft =>
        PairsPerSecond > 0 ? Math.Min(PairsLeft / PairsPerSecond.Value, SecondsOfBudgetLeft) : null;

    private double PairsLeft => Math.Min(Spec.Pairs - PairsDone, PairsToVerdict);

    private double SecondsOfBudgetLeft =>
        Spec.Hours > 0 ? Math.Max((TimeSpan.SecondsPerHour * Spec.Hours) - SecondsSpent, 0) : double.MaxValue;

    private double PairsToVerdict => Spec.Comparison?.Sprt is { } sprt && Match?.Llr is { } llr
        ? sprt.ToBounds().PairsLeft(llr, PairsDone)
        : double.MaxValue;

    public IReadOnlyList<TunedParameter> Tuned =>
        Findings is null ? [] : [.. Spec.Parameters.Zip(Findings.Parameters, TunedOf)];

    /// <summary>The tuned and the held parameters, in the order of the user's list.</summary>
    public IReadOnlyList<TunedParameter> Exported => Spec.WithHeld(
        Tuned,
        held => new TunedParameter(held.ToParameter(), new ParameterFinding(held.Start))
        {
            Choices = held.Choices,
            IsHeld = true,
        });

    /// <summary>Whether it has found nothing and moved no value, but has other values that could be tested.</summary>
    public bool HasBestGuess => Findings is { BestGuess: [_, ..] guess }
        && Tuned.All(one => one.Finding.Value == one.Parameter.Start)
        && !guess.SequenceEqual(Tuned.Select(one => one.Finding.Value));

    /// <summary>With its best guess, if it has one, in place of its values. Nothing is claimed for that.</summary>
    public TuneStatus AtBestGuess() => HasBestGuess
        ? this with { Findings = new Findings([.. Findings!.BestGuess.Select(value => new ParameterFinding(value))]) }
        : this;

    private static TunedParameter TunedOf(ParameterSpec given, ParameterFinding found) =>
        new(given.ToParameter(), found) { Choices = given.Choices, Sites = given.Sites };
}
