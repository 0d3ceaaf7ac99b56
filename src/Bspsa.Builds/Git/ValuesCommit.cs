using System.Globalization;
using System.Text.RegularExpressions;
using Bspsa.Builds.Applying;
using Bspsa.Core;

namespace Bspsa.Builds.Git;

/// <summary>A commit of the files that hold a tune's values, and of nothing else that the author has changed.</summary>
internal sealed partial class ValuesCommit
{
    /// <summary>While git keeps one of these files, it makes no commit of some files alone.</summary>
    private static readonly (string File, string Command)[] Unfinished =
        [("MERGE_HEAD", "merge"), ("CHERRY_PICK_HEAD", "cherry-pick")];

    private readonly GitProgram _git;
    private readonly string[] _files;

    /// <exception cref="InputException">
    /// Such a commit cannot be made. It is better to know that before a build.
    /// </exception>
    public ValuesCommit(string folder, SourceEdit edit, CancellationToken cancellation)
    {
        _git = Git(folder, cancellation);
        _git.Run(
            $"--commit needs a git repository with a commit, and {folder} is in none", "rev-parse", "--verify", "HEAD");
        if (Array.Find(Unfinished, one => File.Exists(InGitFolder(one.File))).Command is { } command)
        {
            throw new InputException($"a {command} is in progress; finish it, or run `git {command} --abort`");
        }

        _git.Run("git does not know who you are", "var", "GIT_COMMITTER_IDENT");
        var files = edit.Literals.GroupBy(one => one.Site!.File.Name)
            .Select(file => (Name: file.Key, Values: file, Edits: UncommittedEdits(file.Key)))
            .Where(file => file.Values.Any(one => one.IsChange) || file.Edits is not []).ToList();
        foreach (var (name, values, edits) in files)
        {
            // An earlier `apply` may have written the values already.
            if (_git.Try("cat-file", "-e", $"HEAD:./{name}") is null
                || edits.Exists(line => !values.Any(one => one.Site!.Line == line)))
            {
                throw new InputException(
                    $"{name} has changes of its own that are not committed here; commit or stash them first");
            }
        }

        _files = [.. files.Select(file => file.Name)];
    }

    /// <summary>No branch would have the commit.</summary>
    public bool IsHeadDetached => _git.Try("symbolic-ref", "--quiet", "HEAD") is null;

    /// <summary>Returns the commit, or null if the last one has the values already.</summary>
    /// <exception cref="OperationCanceledException">It was stopped, and no commit has been made or will be.</exception>
    public string? Make(string message, CancellationToken stop)
    {
        if (_files is [] || _git.Try(["diff", "--quiet", "HEAD", "--", .. _files]) is not null)
        {
            return null;
        }

        var parent = Head();
        var othersLocks = IndexLocks();
        try
        {
            Git(_git.Folder, stop)
                .Run("git refused the commit", ["commit", "--quiet", "--only", "--message", message, "--", .. _files]);
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            RemoveLocksOfKilledGit(othersLocks);
            if (Head() == parent)
            {
                throw new OperationCanceledException(stop);
            }
        }

        return Head();
    }

    private static GitProgram Git(string folder, CancellationToken cancellation) =>
        new(folder, cancellation) { Variables = { ["GIT_LITERAL_PATHSPECS"] = "1" } };

    private string Head() => _git.Run("cannot read the latest commit", "rev-parse", "HEAD");

    private string InGitFolder(string name) =>
        Path.Combine(_git.Folder, _git.Run("cannot find git's own folder", "rev-parse", "--git-path", name));

    /// <summary>A commit of some files holds one of these, named after its process, and the index's own lock.</summary>
    private string[] IndexLocks() => Directory.GetFiles(InGitFolder("."), "next-index-*.lock");

    private void RemoveLocksOfKilledGit(string[] othersLocks)
    {
        foreach (var own in IndexLocks().Except(othersLocks))
        {
            File.Delete(own);
            File.Delete(InGitFolder("index.lock"));
        }
    }

    /// <summary>The lines that differ from the last commit's in more than their numbers are given as 0.</summary>
    private List<int> UncommittedEdits(string name)
    {
        var diff = _git.Run(
            $"cannot compare {name}",
            ["diff", "--no-ext-diff", "--no-textconv", "--no-color", "--text", "-U0", "--inter-hunk-context=0",
                "HEAD", "--", name]);
        return [.. Hunk().Matches(diff).SelectMany(hunk =>
        {
            List<string> Lines(string group) =>
                [.. hunk.Groups[group].Captures.Select(line => Number().Replace(line.Value, "0"))];
            return Lines("old").SequenceEqual(Lines("new"))
                ? Enumerable.Range(
                    int.Parse(hunk.Groups["line"].Value, CultureInfo.InvariantCulture), Lines("new").Count)
                : [0];
        })];
    }

    [GeneratedRegex(@"^@@ \S+ \+(?<line>\d+).*(\n(-(?<old>.*)|\+(?<new>.*)|\\.*))+", RegexOptions.Multiline)]
    private static partial Regex Hunk();

    [GeneratedRegex(@"-?(\b\d[\w.']*|\.\d+\w*)|\b([Tt]rue|[Ff]alse)\b")]
    private static partial Regex Number();
}
