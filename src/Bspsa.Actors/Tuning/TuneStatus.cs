using Bspsa.Actors.Protocol;
using Bspsa.Core;
using Bspsa.Formats;

namespace Bspsa.Actors.Tuning;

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

    /// <summary>The length of all the PGN text in the journal.</summary>
    public long PgnBytes { get; init; }

    /// <summary>Whether a process is working on it.</summary>
    public bool HasWriter { get; init; }

    /// <summary>Lately, while it runs.</summary>
    public double? PairsPerSecond { get; init; }

    public long PairsDone => Pentanomial.Pairs;

    public bool IsOver => IsFinished || Phase == Phase.Cancelled;

    public string State => Phase switch
    {
        _ when IsFinished => "finished",
        Phase.Paused => "paused",
        Phase.Cancelled => "cancelled",
        Phase.Failed => "failed",
        _ => HasWriter ? "running" : "stopped",
    };

    public double? SecondsLeft => PairsPerSecond > 0 ? (Spec.Pairs - PairsDone) / PairsPerSecond : null;

    public IReadOnlyList<TunedParameter> Tuned => Findings is null
        ? []
        : [.. Spec.ToParameters().Zip(Findings.Parameters, (given, found) => new TunedParameter(given, found))];
}
