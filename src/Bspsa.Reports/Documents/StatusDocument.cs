using System.Text.Json.Serialization;
using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Reports.Documents;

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
    /// <summary>When it was asked for.</summary>
    public DateTime? Created { get; init; }

    /// <summary>The latest verification of this tune.</summary>
    public MatchDocument? Verification { get; init; }

    /// <summary>Those working on it or on its verification, where a coordinator was asked.</summary>
    public IReadOnlyList<WorkerDocument> Workers { get; init; } = [];

    /// <summary>What had to be assumed about its parameters.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Its doubts, those of the check of its engine, and where its faults cluster.</summary>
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

    /// <summary>The strong ones, strongest first.</summary>
    public IReadOnlyList<CouplingDocument> Couplings { get; init; } = [];

    public Forecast? Forecast { get; init; }

    /// <summary>The tune that it goes on from.</summary>
    public string? From { get; init; }

    /// <summary>Its budget of time, if it has one. The total of pairs is then an estimate.</summary>
    public double? Hours { get; init; }

    public IReadOnlyList<CalibrationDocument> Calibration { get; init; } = [];

    /// <summary>For how many pairs each duel is held.</summary>
    public int Hold { get; init; } = 1;

    /// <summary>While it is queued or building.</summary>
    public BuildDocument? Build { get; init; }

    /// <summary>Until it has been built: the pairs that it is to have, if it was given a number.</summary>
    public long? PairsAsked { get; init; }

    /// <summary>Where it is the tune of an improvement. The state and the hours are then the whole job's.</summary>
    public ImprovementDocument? Improvement { get; init; }

    /// <summary>Of its budget of time, as last journalled.</summary>
    public double? SecondsSpent { get; init; }

    /// <summary>Its games' clock, or other limit, in words.</summary>
    public string? Limit { get; init; }

    /// <summary>For a test: the clock at which it is played again if it passes.</summary>
    public string? Then { get; init; }

    /// <summary>It runs, but none of the coordinator's machines plays it or prepares to.</summary>
    public bool IsUnattended { get; init; }

    /// <summary>For a finished tune: the latest test of the commit that <c>apply</c> made of its values.</summary>
    public MatchDocument? CommitTest { get; init; }

    /// <summary>The warnings that bear on its latest verdict.</summary>
    [JsonIgnore]
    public IEnumerable<string> Doubts =>
        new[] { Verification ?? Match, Improvement?.Test, Improvement?.LongerTest }
            .SelectMany(match => match?.Warnings ?? []);

    /// <summary>No value has moved, and none is known to matter, by a method that could have told.</summary>
    [JsonIgnore]
    public bool HasFoundNothing => Parameters is [_, ..]
        && Parameters.All(one => one.Value == one.Start && one.Influence is Influence.Unclear or Influence.Flat);

    [JsonIgnore]
    public bool HasBestGuess => Parameters is [{ BestGuess: not null }, ..];

    [JsonIgnore]
    public bool IsUnderWay => State is "running" or "building" or "queued" || Verification?.State == "running";

    [JsonIgnore]
    public bool HasEnded => State is "finished" or "failed" or "cancelled";

    [JsonIgnore]
    public Verdict? LatestVerdict => Improvement?.Verdict ?? (Verification ?? Match)?.Verdict;

    /// <summary>What a reader should see first.</summary>
    public Advice? Answer => Parameters is [] ? null : Advice.Of(this);

    public static StatusDocument Unreadable(string name, string? reason) => new(
        name, "failed", "", "", reason, new PairCount(0, 0), null, null, new long[5],
        FaultDocument.Of(new FaultCounts()), 0, 0, null, null, [], null);

    /// <summary>One that has not been built. <paramref name="isHosted"/> says that a coordinator has it.</summary>
    public static StatusDocument Of(string name, RequestRecord request, bool isHosted)
    {
        var changes = StoredRequest.ChangesOf(request);
        var isHalted = request.Phase is { Phase: not Phase.Active };
        var unbuilt = Unreadable(name, request.Phase?.Reason is [_, ..] reason ? reason : null) with
        {
            State = isHalted ? $"{request.Phase!.Phase}".ToLowerInvariant() : "stopped",
            Method = request.IsTest ? "test" : request.IsImprovement ? "improve" : "tune",
            Player = "engine",
            Priority = changes.Priority ?? 1,
            PairsAsked = changes.Budget?.Pairs,
            Limit = GameRequest.Read(GivenSettings.FromRecords(request.Settings, Keys.Limits)).Limit?.Text,
            Then = changes.Then?.ToString(),
            Warnings = request.AreSidesAlike ? [Documents.Doubts.SameSides] : [],
            Hours = changes.Budget?.Hours,
            Source = SourceDocument.Of(request.Source),
            BaseSource = SourceDocument.Of(request.BaseSource),
        };
        if (isHalted || !isHosted)
        {
            return unbuilt;
        }

        // An earlier version's record has no step.
        return request.Step is { } step
            ? unbuilt.Building(step)
            : unbuilt with { State = request.HasTurn ? "building" : "queued" };
    }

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
        [.. ParametersOf(status)],
        MatchDocument.Of(status))
    {
        Source = SourceDocument.Of(status.Spec.Program?.Source),
        BaseSource = SourceDocument.Of(status.Spec.BaseProgram?.Source),
        Held = status.Findings is null
            ? []
            : [.. status.Exported.Where(one => one.IsHeld).Select(ParameterDocument.Of)],
        Couplings =
        [
            .. status.Findings?.Couplings.Select(one => new CouplingDocument(
                status.Spec.Parameters[one.First].Name, status.Spec.Parameters[one.Second].Name, one.Rho)) ?? [],
        ],
        Hold = status.Spec.PairsPerDuel,
        Forecast = status.Findings?.Forecast,
        From = status.Spec.From == "" ? null : status.Spec.From,
        Hours = status.Spec.Hours > 0 ? status.Spec.Hours : null,
        SecondsSpent = status.Spec.Hours > 0 ? status.SecondsSpent : null,
        Calibration = [.. status.Calibration?.Select(CalibrationDocument.Of) ?? []],
        Limit = status.Spec.Games?.Limit.Text,
        Then = status.Spec.ThenClock == "" ? null : status.Spec.ThenClock,
        Notes = [.. status.Spec.AllNotes, .. MethodNote(status), .. BookAdvice(status)],
        Warnings =
        [
            .. Documents.Doubts.Of(status),
            .. status.Spec.Warnings,
            .. status.FaultClusters.Select(cluster => cluster.Describe(status.Spec)),
        ],
        Contributors = [.. status.Contributors.Select(ContributorDocument.Of)],
        Restarts = status.Spec.Games?.Restarts == true,
        FaultReports = [.. status.FaultReports.Select(FaultReportDocument.Of)],
    };

    private static IEnumerable<ParameterDocument> ParametersOf(TuneStatus status)
    {
        var defaults = status.Spec.OtherDefaults;
        var shown = status.Tuned.Select(ParameterDocument.Of)
            .Select(one => defaults.TryGetValue(one.Name, out var own) ? one with { Default = own } : one);
        return status.HasBestGuess
            ? shown.Zip(status.AtBestGuess().Tuned, (one, guess) => one with { BestGuess = guess.Shipped })
            : shown;
    }

    private static string[] MethodNote(TuneStatus status) => status.OldPairs == 0
        ? []
        : [$"an earlier version played its first {status.OldPairs} pairs; the new method goes on from them all"];

    /// <summary>Two draws say nothing about the values. It speaks once their share is clearly over a half.</summary>
    private static IEnumerable<string> BookAdvice(TuneStatus status)
    {
        var drawn = status.Pentanomial.ToArray()[2] - status.SplitPairs;
        if (status.Spec is { Games: not null, Book: null }
            && (2 * drawn) - status.PairsDone > 3 * Math.Sqrt(status.PairsDone))
        {
            yield return $"{100 * drawn / status.PairsDone}% of the pairs are drawn, and say little. An unbalanced "
                + "--book, such as one of the UHO books, gives more for each game";
        }
    }

    /// <summary>With its best guess, if it has one, in place of its values. Nothing is claimed for that.</summary>
    public StatusDocument AtBestGuess()
    {
        static ParameterDocument Guessed(ParameterDocument one) =>
            one with { Value = one.BestGuess!.Value, Shipped = one.BestGuess.Value, Elo = null };
        return HasBestGuess ? this with { Gain = null, Parameters = [.. Parameters.Select(Guessed)] } : this;
    }

    /// <summary>The same tune, while a coordinator gets its engines.</summary>
    public StatusDocument Building(BuildStep step) => this with
    {
        State = step.Stage == BuildStage.Waiting ? "queued" : "building",
        Build = BuildDocument.Of(step),
        PairsPerSecond = null,
        SecondsLeft = null,
    };

    /// <summary>For a coordinator, which knows every machine. The pace of one that has left is no pace.</summary>
    public StatusDocument PlayedBy(IEnumerable<WorkerView> workers)
    {
        var isRunning = State == "running" || Verification?.State == "running";
        var isAttended = workers.Where(IsIn)
            .Any(view => view.Report.Readiness is Readiness.Ready or Readiness.Checking);
        return isRunning && !isAttended
            ? this with { IsUnattended = true, PairsPerSecond = null, SecondsLeft = null }
            : this;
    }

    /// <summary>With those of the workers that play it or its verification.</summary>
    public StatusDocument With(IEnumerable<WorkerView> workers) =>
        this with { Workers = [.. workers.Where(IsIn).Select(WorkerDocument.Of)] };

    private bool IsIn(WorkerView view) => view.TuneName == Name || TuneSpec.HeadOf(view.TuneName) == Name;
}

internal sealed record PairCount(long Done, long Total);

/// <summary>Two parameters whose optima depend on each other. With <c>Rho</c> above 0, they trade off.</summary>
internal sealed record CouplingDocument(string First, string Second, double Rho);

/// <summary>What a calibration found. An end that is infinite is null.</summary>
internal sealed record CalibrationDocument(string Name, double?[] Elo100, double?[] DeltaTheta, bool Conclusive)
{
    public static CalibrationDocument Of(ParameterCalibration found) =>
        new(found.Suggested.Name, Finite(found.Elo100), Finite(found.DeltaTheta), found.IsConclusive);

    private static double?[] Finite(Estimate estimate) =>
        [.. new[] { estimate.Value, estimate.Low, estimate.High }.Select(x => double.IsFinite(x) ? x : (double?)null)];
}
