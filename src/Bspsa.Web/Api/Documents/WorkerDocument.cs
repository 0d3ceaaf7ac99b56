using Bspsa.Cluster.Coordinators;
using Bspsa.Protocol;

namespace Bspsa.Web.Api.Documents;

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
    FaultDocument Faults)
{
    public static WorkerDocument Of(WorkerView view) => new(
        view.Worker,
        view.TuneName,
        view.Report.Readiness.ToString().ToLowerInvariant(),
        view.Report.Reason.Length == 0 ? null : view.Report.Reason,
        view.Report.Playing,
        view.Report.Pairs,
        view.PairsPerSecond,
        view.Report.Slowness,
        FaultDocument.Of(view.Report.Faults ?? new FaultCounts()));
}

/// <summary>The process that answers. <c>Role</c> is active, standby, or tune for <c>tune --dashboard</c>.</summary>
internal sealed record NodeDocument(string Role, IReadOnlyList<string> Workers);

/// <summary>Why a request was refused.</summary>
internal sealed record ErrorDocument(IReadOnlyList<string> Errors);
