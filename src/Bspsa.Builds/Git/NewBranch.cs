using Bspsa.Core;

namespace Bspsa.Builds.Git;

/// <summary>
/// Makes a branch of one commit in a local repository. It touches neither the checkout, the index nor HEAD, and never
/// moves a branch. Its calls block.
/// </summary>
internal sealed class NewBranch(string folder, CancellationToken cancellation)
{
    private const string Family = "bspsa";

    private readonly GitProgram _git = new(folder, cancellation) { Variables = { ["GIT_LITERAL_PATHSPECS"] = "1" } };

    public static string NameFor(string job) => $"{Family}/{job}";

    /// <exception cref="InputException">The repository could have no branch for a job of that name.</exception>
    public void RequirePossible(string job)
    {
        if (_git.Try("check-ref-format", RefOf(NameFor(job))) is null)
        {
            throw new InputException($"git allows no branch '{NameFor(job)}'; give a --name of letters, digits and -");
        }

        if (TipOf(Family) is not null)
        {
            throw new InputException(
                $"git allows no branch '{NameFor(job)}' beside your branch '{Family}'; rename that one");
        }
    }

    /// <summary>
    /// Commits these files, by their paths from the top, onto the parent. A name that is taken gets a number, unless
    /// it has this very change, as after a crash.
    /// </summary>
    /// <exception cref="InputException">Git refused.</exception>
    public (string Branch, string Commit) Make(
        string job, string parent, IReadOnlyDictionary<string, byte[]> files, string message)
    {
        var tree = WriteTree(parent, files);
        bool IsThisChange(string tip) => _git.Try("rev-parse", $"{tip}^{{tree}}", $"{tip}^@") == $"{tree}\n{parent}";

        var free = NumberedNames.From(NameFor(job))
            .Select(branch => (Branch: branch, Tip: TipOf(branch)))
            .First(one => one.Tip is null || IsThisChange(one.Tip));
        return (free.Branch, free.Tip ?? Create(free.Branch, tree, parent, message));
    }

    private static string RefOf(string branch) => $"refs/heads/{branch}";

    private string? TipOf(string branch) => _git.Try("show-ref", "--verify", "--hash", RefOf(branch));

    private string WriteTree(string parent, IReadOnlyDictionary<string, byte[]> files)
    {
        var scratch = Directory.CreateTempSubdirectory("bspsa-");
        var git = new GitProgram(folder, cancellation)
        {
            Variables = { ["GIT_INDEX_FILE"] = Path.Combine(scratch.FullName, "index") },
        };
        try
        {
            git.Run($"cannot read the commit {parent}", "read-tree", parent);
            foreach (var (path, bytes) in files)
            {
                var draft = Path.Combine(scratch.FullName, "file");
                File.WriteAllBytes(draft, bytes);
                var blob = git.Run($"cannot store {path}", "hash-object", "-w", "--no-filters", "--", draft);
                git.Run($"cannot store {path}", "update-index", "--cacheinfo", ModeOf(parent, path), blob, path);
            }

            return git.Run("cannot store the files", "write-tree");
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private string ModeOf(string commit, string path) =>
        _git.Try("ls-tree", "--full-tree", commit, "--", path)?.Split(' ') is [var mode, "blob", ..]
            ? mode
            : throw new InputException($"{path} is in a submodule, so no one commit can hold the change");

    private string Create(string branch, string tree, string parent, string message)
    {
        string[] identity = _git.Try("var", "GIT_COMMITTER_IDENT") is null
            ? ["-c", "user.name=bspsa", "-c", "user.email=bspsa@localhost"]
            : [];
        var commit = _git.Run(
            "git refused the commit", [.. identity, "commit-tree", "--no-gpg-sign", "-p", parent, "-m", message, tree]);

        // With an empty old value, git refuses a branch that has been made meanwhile.
        _git.Run($"git refused the branch {branch}", [.. identity, "update-ref", RefOf(branch), commit, ""]);
        return commit;
    }
}
