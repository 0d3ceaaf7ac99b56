using Bspsa.Cluster.Hosting;
using Bspsa.Core.Experiments;
using Bspsa.Formats.Exports;
using Bspsa.Protocol;
using Bspsa.Protocol.State;

namespace Bspsa.Web.Api.Documents;

/// <summary>
/// A tune's status, as <c>status --json</c> and the API give it. Add fields; never rename or remove one.
/// </summary>
internal sealed record StatusDocument(
    string Name,
    string State,
    string Method,
    string Player,
    string? Reason,
    PairCount Pairs,
    double? PairsPerSecond,
    double? SecondsLeft,
    long[] Pentanomial,
    FaultDocument Faults,
    ulong Seed,
    int Priority,
    double? Tau,
    Estimate? Gain,
    IReadOnlyList<ParameterDocument> Parameters,
    MatchDocument? Match)
{
    /// <summary>The latest verification of this tune.</summary>
    public MatchDocument? Verification { get; init; }

    /// <summary>Those working on it or on its verification, where a coordinator was asked.</summary>
    public IReadOnlyList<WorkerDocument> Workers { get; init; } = [];

    /// <summary>What had to be assumed about its parameters.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>From the check of its engine, and where its faults cluster.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether each set of values gets a new engine process.</summary>
    public bool Restarts { get; init; }

    /// <summary>The first of each kind.</summary>
    public IReadOnlyList<FaultReportDocument> FaultReports { get; init; } = [];

    public IReadOnlyList<ContributorDocument> Contributors { get; init; } = [];

    /// <summary>For an engine that bspsa built.</summary>
    public SourceDocument? Source { get; init; }

    /// <summary>The same for a test's base.</summary>
    public SourceDocument? BaseSource { get; init; }

    /// <summary>The parameters that were set on both sides, and not tuned.</summary>
    public IReadOnlyList<ParameterDocument> Held { get; init; } = [];

    public static StatusDocument Unreadable(string name, string reason) => new(
        name, "failed", "", "", reason, new PairCount(0, 0), null, null, new long[5],
        FaultDocument.Of(new FaultCounts()), 0, 0, null, null, [], null);

    public static StatusDocument Of(TuneStatus status) => new(
        status.Spec.Name,
        status.State,
        status.Spec.MethodName,
        status.Spec.Games is null ? "judge" : "engine",
        status.Reason.Length == 0 ? null : status.Reason,
        new PairCount(status.PairsDone, status.Spec.Pairs),
        status.PairsPerSecond,
        status.SecondsLeft,
        status.Pentanomial.ToArray(),
        FaultDocument.Of(status.Faults),
        status.Spec.Seed,
        status.Spec.Priority,
        status.Findings?.Tau,
        status.Findings?.Gain,
        [.. status.Tuned.Select(ParameterDocument.Of)],
        MatchDocument.Of(status))
    {
        Source = SourceDocument.Of(status.Spec.Program),
        BaseSource = SourceDocument.Of(status.Spec.BaseProgram),
        Held = status.Findings is null
            ? []
            : [.. status.Exported.Where(one => one.IsHeld).Select(ParameterDocument.Of)],
        Notes = status.Spec.Notes,
        Warnings =
        [
            .. status.Spec.Check?.Warnings ?? [],
            .. status.FaultClusters.Select(cluster => cluster.Describe(status.Spec)),
        ],
        Contributors = [.. status.Contributors.Select(ContributorDocument.Of)],
        Restarts = status.Spec.Games?.Restarts == true,
        FaultReports = [.. status.FaultReports.Select(FaultReportDocument.Of)],
    };

    /// <summary>With those of the workers that play it or its verification.</summary>
    public StatusDocument With(IEnumerable<WorkerView> workers) => this with
    {
        Workers =
        [
            .. workers.Where(view => view.TuneName == Name || view.TuneName == Verification?.Name)
                .Select(WorkerDocument.Of)
                .Select(worker => worker.State == "checking" && (Source ?? BaseSource) is not null
                    ? worker with { State = "building" }
                    : worker),
        ],
    };
}

internal sealed record PairCount(long Done, long Total);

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
    /// <summary>It is too early to be sure, but the interval of its Elo excludes zero.</summary>
    public bool ProbablyMatters => Influence == Core.Experiments.Influence.Unclear && Elo?.Low > 0;

    /// <summary>For a check or combo option. Its values are then places among these, from 0.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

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
        };
    }
}
