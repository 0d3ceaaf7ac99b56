using Bspsa.Builds.Git;
using Bspsa.Protocol;

namespace Bspsa.Reports.Documents;

/// <summary>The commit that an engine was built from. <c>Bench</c> is null if it has none.</summary>
internal sealed record SourceDocument(string? Repo, string Ref, string Commit, long? Bench, string? Subject)
{
    /// <summary>It is that commit with an improvement's values written in.</summary>
    public bool IsTuned { get; init; }

    public static SourceDocument? Of(SourceSpec? source) => source is null ? null : new(
        GitRepository.Shown(source.Repo),
        source.Ref,
        source.Commit,
        source.Recipe?.Bench > 0 ? source.Recipe.Bench : null,
        source.Subject == "" ? null : source.Subject)
    {
        IsTuned = source.Edits is not [],
    };
}
