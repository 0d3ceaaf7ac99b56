using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Reports.Documents;

/// <summary>
/// A worker's part in a tune, counted since the worker took it on. Its clocks are multiplied by <c>ClockScale</c>.
/// </summary>
internal sealed record WorkerDocument(
    string Name,
    string Tune,
    string State,
    string? Reason,
    int Playing,
    long Pairs,
    double? PairsPerSecond,
    double ClockScale,
    FaultDocument Faults,
    string? Invite,
    BuildDocument? Build)
{
    public static WorkerDocument Of(WorkerView view) => new(
        view.Worker,
        view.TuneName,
        view.Report.Build is null ? view.Report.Readiness.ToString().ToLowerInvariant() : "building",
        view.Report.Reason.Length == 0 ? null : view.Report.Reason,
        view.Report.Playing,
        view.Report.Pairs,
        view.PairsPerSecond,
        view.Report.Slowness,
        FaultDocument.Of(view.Report.Faults ?? new FaultCounts()),
        view.Invite == "" ? null : view.Invite,
        BuildDocument.Of(view.Report.Build));
}

/// <summary>A worker that the coordinator has heard from. <c>State</c> is playing, preparing, idle or gone.</summary>
internal sealed record MachineDocument(
    string Name, string State, DateTime LastSeen, long Pairs, FaultDocument Faults, string? Invite,
    WorkerDocument[] Tunes)
{
    public static MachineDocument Of(MachineView machine) => new(
        machine.Name,
        machine.IsGone ? "gone"
            : machine.Tunes.Any(tune => tune.Report.Playing > 0) ? "playing"
            : machine.Tunes.Any(tune => tune.Report.Readiness == Readiness.Checking) ? "preparing"
            : "idle",
        machine.LastSeen,
        machine.Pairs,
        FaultDocument.Of(machine.Faults),
        machine.Invite == "" ? null : machine.Invite,
        [.. machine.Tunes.Select(WorkerDocument.Of)]);
}

/// <summary>One machine's share of a tune's journal, and whether its results or its faults stand out.</summary>
internal sealed record ContributorDocument(
    string Name, long Pairs, long[] Pentanomial, long FaultyPairs, double Residual, string? StandsOut)
{
    public static ContributorDocument Of(Contributor machine) => new(
        machine.Name,
        machine.Pentanomial.Sum(),
        machine.Pentanomial,
        machine.FaultyPairs,
        machine.Residual,
        machine.HasManyFaults ? "faults" : machine.HasOddResults ? "results" : null);
}

/// <summary>The process that answers. <c>Role</c> is active, standby, or tune for <c>tune --dashboard</c>.</summary>
internal sealed record NodeDocument(string Role, IReadOnlyList<string> Workers);

/// <summary>Why a request was refused.</summary>
internal sealed record ErrorDocument(IReadOnlyList<string> Errors);
