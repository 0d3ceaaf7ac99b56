using Bspsa.Core.Statistics;
using Bspsa.Planning.Improving;
using Bspsa.Protocol;
using Bspsa.Reports.Improving;

namespace Bspsa.Reports.Documents;

/// <summary>An improvement, as <c>improve --json</c> gives it. Add fields; never rename or remove one.</summary>
/// <param name="Name">Its tune's.</param>
/// <param name="Step">One of tuning, committing, testing, confirming and done.</param>
/// <param name="Verdict">Passed only if the commit has stood both tests.</param>
/// <param name="Branch">Null unless it has passed, and its repository is a folder.</param>
/// <param name="Commit">The branch's.</param>
internal sealed record ImprovementDocument(string Name, string Step, Verdict Verdict, string? Branch, string? Commit)
{
    public int Round { get; init; }

    public double Hours { get; init; }

    public double SecondsSpent { get; init; }

    public required LimitsDocument Limits { get; init; }

    public IReadOnlyList<string> Plan { get; init; } = [];

    /// <summary>What came of it, once there is a verdict.</summary>
    public IReadOnlyList<string> Outcome { get; init; } = [];

    public MatchDocument? Test { get; init; }

    public MatchDocument? LongerTest { get; init; }

    public long? Bench { get; init; }

    /// <summary>Those of the commit that is being tested, or was.</summary>
    public IReadOnlyList<LineDocument> Lines { get; init; } = [];

    public IReadOnlyList<string> Proved { get; init; } = [];

    public IReadOnlyList<string> Unproved { get; init; } = [];

    /// <summary>The file that <c>improve</c> has saved, for a commit that has passed and has no branch.</summary>
    public string? Patch { get; init; }

    public static ImprovementDocument Of(ImproveJob job)
    {
        var story = new JobStory(job);
        var made = job.Delivery is { Branch: not "" } delivery ? delivery : null;
        var test = job.Test.Status?.Spec;
        var limit = job.Spec.TestGames.Limit;
        return new ImprovementDocument(job.Name, StepOf(job), job.Verdict, made?.Branch, made?.Commit)
        {
            Round = job.Round,
            Hours = job.Spec.Hours,
            SecondsSpent = job.SecondsSpent,
            Limits = new LimitsDocument(
                job.Tune.Spec.Games.Limit.Text, limit.Text, limit.Times(ImproveBudget.LongerBy).Text),
            Plan = story.Plan(),
            Outcome = story.Outcome(),
            Test = job.Test.Match,
            LongerTest = job.Longer.Match,
            Bench = SourceDocument.Of(test?.Program.Source)?.Bench,
            Lines = [.. test?.Program.Source.Edits.Select(LineDocument.Of) ?? []],
            Proved = [.. test?.Candidate.Proved ?? []],
            Unproved = [.. test?.Candidate.Unproved ?? []],
        };
    }

    private static string StepOf(ImproveJob job) => job.Next switch
    {
        null or { Kind: StepKind.Deliver } => "done",
        { Kind: StepKind.Commit } => "committing",
        { Name: var name } when JobTest.IsLonger(name) => "confirming",
        { Name: var name } when JobTest.IsOne(name) => "testing",
        _ => "tuning",
    };
}

/// <summary>The clock, or other limit, of each step's games.</summary>
internal sealed record LimitsDocument(string Tuning, string Test, string LongerTest);

/// <summary>A line that a commit changes. <c>Elo</c> is the tune's estimate, and null for a best guess.</summary>
internal sealed record LineDocument(
    string Path, int Number, string Before, string After, IReadOnlyList<string> Parameters, double? Elo)
{
    public static LineDocument Of(LineEdit edit) => new(
        edit.Path, edit.Number, edit.ShownBefore, edit.ShownAfter, [.. edit.Names], edit.HasElo ? edit.Elo : null);
}
