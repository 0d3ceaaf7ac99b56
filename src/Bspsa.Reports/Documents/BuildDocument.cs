using Bspsa.Protocol;

namespace Bspsa.Reports.Documents;

/// <summary>What a machine is doing to get a tune's engines.</summary>
/// <param name="Step">Waiting, compiling, benching, screening or checking.</param>
/// <param name="Side">New, or base. Null while it is checking, which is for both.</param>
/// <param name="Commit">The start of that side's commit.</param>
internal sealed record BuildDocument(string Step, string? Side, string? Commit)
{
    /// <summary>The numbers, while they are screened.</summary>
    public PairCount? Screened { get; init; }

    /// <summary>A sentence for a reader, with no full stop.</summary>
    public string Text => Step switch
    {
        "waiting" => $"waiting for its turn to build {Called}",
        "compiling" => $"compiling {Called}",
        "benching" => $"running the bench of {Called}",
        "screening" => $"screening the numbers of {Called}: {Screened?.Done} of {Screened?.Total}",
        _ => "checking what was built",
    };

    private string Called => Side == "base" ? $"the base, {Commit}" : $"{Commit}";

    public static BuildDocument? Of(BuildStep? step) => step switch
    {
        null => null,
        { Stage: BuildStage.Checking } => new BuildDocument("checking", Side: null, Commit: null),
        _ => new BuildDocument($"{step.Stage}".ToLowerInvariant(), step.IsBase ? "base" : "new", step.Label)
        {
            Screened = step.Stage == BuildStage.Screening ? new PairCount(step.Done, step.Total) : null,
        },
    };
}
