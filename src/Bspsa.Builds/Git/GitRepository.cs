using System.Text.RegularExpressions;
using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Builds.Git;

/// <summary>A local repository, which is only read, or the cache's copy of a remote one.</summary>
internal sealed partial class GitRepository : IDisposable
{
    private const string RemoteHead = "refs/remote-head";

    private static readonly string[] MainBranches =
    [
        "refs/heads/main", "refs/heads/master", "refs/remotes/origin/HEAD", "refs/remotes/origin/main",
        "refs/remotes/origin/master", RemoteHead,
    ];

    private readonly BuildCache _cache;
    private readonly CancellationToken _cancellation;
    private readonly IDisposable? _held;
    private bool _isFetched;

    /// <summary><paramref name="location"/> is a URL, or the full path of a folder.</summary>
    public GitRepository(string location, BuildCache cache, CancellationToken cancellation)
    {
        Location = location;
        _cache = cache;
        _cancellation = cancellation;
        _held = IsRemote ? cache.Hold(CopyHash) : null;
        Git = new GitProgram(IsRemote ? Path.Combine(cache.PathOf(CopyHash), "git") : location, cancellation);
        if (IsRemote)
        {
            // With safe.bareRepository=explicit, git will not find a bare repository by itself.
            Git.Variables["GIT_DIR"] = Git.Folder;
        }
        else
        {
            Subfolder = Directory.Exists(location)
                ? Git.Run($"{location} is not a git repository", "rev-parse", "--show-prefix").TrimEnd('/')
                : throw new InputException($"there is no folder {location}; give a repository's folder or its URL");
        }
    }

    public string Location { get; }

    public GitProgram Git { get; }

    public bool IsRemote => IsUrl(Location);

    /// <summary>It is remote, and no fetch of it has worked yet.</summary>
    public bool IsUnreached => IsRemote && !_isFetched;

    /// <summary>Where the folder that the user named lies within its repository.</summary>
    public string Subfolder { get; } = "";

    public bool HasUncommittedChanges => !IsRemote && Git.Try("status", "--porcelain", "-uno") is { Length: > 0 };

    private string CopyHash => BuildCache.Hash("git", Location);

    /// <summary>Also git's <c>host:path</c>. One letter before the colon is a drive.</summary>
    public static bool IsUrl(string text) => Url().IsMatch(text);

    /// <summary>Without any password or token in it.</summary>
    public static string Shown(string location) => Secrets.Redact(Secret().Replace(location, ""));

    /// <summary>The commit that a branch, tag or other revision names now.</summary>
    public string Resolve(string revision)
    {
        if (revision.Length == 0 || revision[0] == '-' || revision.Any(char.IsControl))
        {
            throw new InputException($"{Mistakes.Quote(revision)} is no ref; give a branch, a tag or a commit");
        }

        return Find(revision) ?? throw new InputException(
            $"{Shown(Location)} has no branch, tag or commit '{revision}'{(IsRemote ? "; has it been pushed?" : "")}");
    }

    public string? Find(string revision)
    {
        if (!IsRemote)
        {
            return Parse(revision);
        }

        // A commit never changes, so one that is here needs no network.
        if (FullHash().IsMatch(revision) && Parse(revision) is { } known)
        {
            return known;
        }

        using var turn = _cache.TakeTurn(CopyHash, _cancellation);
        FetchOnce();
        // A pull request's head, or a commit on no branch, comes only when asked for.
        return Parse(Head().Replace(revision, RemoteHead))
            ?? (Git.Try("fetch", "--quiet", "--", Location, $"+{revision}:refs/asked") is null
                ? null
                : Parse("refs/asked"));
    }

    /// <summary>Where the revision's branch left the main one.</summary>
    public string MergeBase(string revision, string advice)
    {
        var commit = Resolve(revision);
        if (IsRemote)
        {
            using var turn = _cache.TakeTurn(CopyHash, _cancellation);
            FetchOnce();
        }

        // Given several, git takes the latest commit that any of them has, so one that is behind does no harm.
        List<string> mains = [.. MainBranches.Select(Parse).OfType<string>()];
        var fork = mains is [] ? null : Git.Try(["merge-base", commit, .. mains]);
        if (fork is null || fork == commit)
        {
            var why = fork is null ? "has no commit in common with main or master" : "is part of the main branch";
            throw new InputException($"'{revision}' {why}, so it has no base of its own; {advice}");
        }

        return fork;
    }

    public string Message(string commit) =>
        Git.Run($"cannot read the commit {commit}", "cat-file", "commit", commit).Split("\n\n", 2) is [_, var message]
            ? message
            : "";

    public void Dispose() => _held?.Dispose();

    /// <summary>Old versions of git have no <c>--end-of-options</c>.</summary>
    private string? Parse(string revision) => Directory.Exists(Git.Folder) && !revision.StartsWith('-')
        ? Git.Try("rev-parse", "--verify", "--quiet", $"{revision}^{{commit}}")
        : null;

    private void FetchOnce()
    {
        if (_isFetched)
        {
            return;
        }

        Directory.CreateDirectory(Git.Folder);
        // It is our turn, so any lock is one that a git that was killed has left.
        foreach (var stale in Folders.Files(Git.Folder).Where(file => file.Extension == ".lock").ToList())
        {
            stale.Delete();
        }

        Git.Run($"cannot make a git repository in {Git.Folder}", "init", "--quiet", "--bare");
        Git.Run(
            $"cannot fetch {Shown(Location)}",
            "-c", "http.lowSpeedLimit=1", "-c", "http.lowSpeedTime=120", "fetch", "--quiet", "--prune", "--", Location,
            "+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*");
        // A repository need not have a default branch.
        Git.Try("fetch", "--quiet", "--", Location, $"+HEAD:{RemoteHead}");
        _isFetched = true;
    }

    [GeneratedRegex(@"^(\w[\w+.-]*://|\w[\w.@-]+:(?!:))")]
    private static partial Regex Url();

    [GeneratedRegex(@"(?<=^https?://)[^/]*@")]
    private static partial Regex Secret();

    [GeneratedRegex("^([0-9a-f]{40}|[0-9a-f]{64})$")]
    private static partial Regex FullHash();

    [GeneratedRegex("^HEAD(?=$|[~^])")]
    private static partial Regex Head();
}
